package dev.freshet.library;

import dev.freshet.capture.jdbc.JdbcCapture;
import java.lang.reflect.Modifier;
import java.sql.Connection;
import javax.sql.DataSource;
import org.aopalliance.intercept.MethodInterceptor;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.util.function.SingletonSupplier;

/** Puts every data source's connections under watch. The bean keeps its class, so that it can be injected as that. */
final class DataSourceWatcher implements BeanPostProcessor {
    private final SingletonSupplier<JdbcCapture> capture;

    DataSourceWatcher(ObjectProvider<JdbcCapture> capture) {
        this.capture = SingletonSupplier.of(capture::getObject);
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        if (!(bean instanceof DataSource)) {
            return bean;
        }
        ProxyFactory factory = new ProxyFactory(bean);
        factory.setProxyTargetClass(!Modifier.isFinal(bean.getClass().getModifiers()));
        factory.addAdvice((MethodInterceptor) call -> {
            Object result = call.proceed();
            return result instanceof Connection connection && call.getMethod().getReturnType() == Connection.class
                    ? capture.obtain().watch(connection)
                    : result;
        });
        return factory.getProxy();
    }
}
