<configuration>
  <appender name="console" class="ch.qos.logback.core.ConsoleAppender">
    <encoder><pattern>%d{HH:mm:ss.SSS} %-5level [%thread] %logger{0}: %msg%n</pattern></encoder>
  </appender>
  <logger name="dev.freshet" level="INFO"/>
  <logger name="org.apache.kafka.clients" level="ERROR"/>
  <root level="WARN"><appender-ref ref="console"/></root>
</configuration>
