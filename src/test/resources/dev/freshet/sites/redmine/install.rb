ActiveRecord::Migration.verbose = false
ActiveRecord::MigrationContext.new("db/migrate", ActiveRecord::SchemaMigration).migrate
ActiveRecord::Base.descendants.each(&:reset_column_information)

Redmine::DefaultData::Loader.load("en")
Setting.notified_events = []
Setting.rest_api_enabled = "1"
Setting.autologin = "7"

admin = User.current = User.find_by_login("admin")
admin.update!(password: "test-password", must_change_passwd: false)
admin.api_key
admin.atom_key

{"open" => "Public", "closed" => "Secret", "forum" => "Debated"}.each do |name, word|
  project = Project.create!(name: name, identifier: name, is_public: name != "closed")
  2.times { |n| Issue.create!(project: project, tracker: Tracker.first, author: admin, subject: "#{word} matter #{n}") }
end

# Strangers may add notes, in one project alone.
commenter = Role.create!(name: "Commenter", permissions: %i[view_issues add_issue_notes])
Member.create!(project: Project.find("forum"), principal: Group.anonymous, roles: [commenter])
