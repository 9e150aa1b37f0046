require "/usr/share/redmine/config/environment"

ActiveSupport.on_load(:action_controller_base) do
  prepend_before_action { ActiveRecord::Base.connection.execute("SET application_name = '#{request.request_id}'") }
end

run Rails.application
