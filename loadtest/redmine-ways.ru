# One Redmine with several ways to its database, chosen by the port that a request came to. Two processes
# of the same Redmine differ in speed by several percent, which would hide what the miss row looks for.
# WAYS is a list of HTTP_PORT:DATABASE_PORT.
app, = Rack::Builder.parse_file(File.expand_path("../src/test/resources/dev/freshet/sites/redmine/config.ru", __dir__))

settings = ActiveRecord::Base.connection_db_config.configuration_hash
handlers = ENV.fetch("WAYS").split(",").to_h do |way|
  http, database = way.split(":").map { |port| Integer(port) }
  handler = ActiveRecord::ConnectionAdapters::ConnectionHandler.new
  handler.establish_connection(settings.merge(port: database))
  # Rails turns its query cache on only for the handlers that it knows.
  ActiveRecord::Base.connection_handlers[way.to_sym] = handler
  [http, handler]
end

run(lambda do |env|
  ActiveRecord::Base.connection_handler = handlers.fetch(env["puma.socket"].local_address.ip_port)
  app.call(env)
end)
