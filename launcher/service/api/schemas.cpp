#include "launcher/service/api/schemas.hpp"

#include "launcher/service/organisation/keys.hpp"
#include "launcher/service/work/remedies.hpp"

namespace almanac::service {
namespace {
namespace schema {

using Properties = std::map<std::string, Json>;

Json of_type(const Json& type, const std::string& description = "") {
  Json schema{{"type", type}};
  if (!description.empty()) schema["description"] = description;
  return schema;
}

Json text(const std::string& description = "") { return of_type("string", description); }
Json text_or_null() { return of_type(Json::array({"string", "null"})); }
Json count() { return of_type("integer"); }
Json time() { return {{"type", "string"}, {"format", "date-time"}}; }
Json list_of(const Json& item) { return {{"type", "array"}, {"items", item}}; }
Json one_of(const Json& words) { return {{"type", "string"}, {"enum", words}}; }

// All of `always` are required.
Json object(const Properties& always, const Properties& sometimes = {}) {
  Json schema{
      {"type", "object"}, {"additionalProperties", false}, {"properties", sometimes}, {"required", Json::array()}};
  for (const auto& [name, property] : always) {
    schema["properties"][name] = property;
    schema["required"].push_back(name);
  }
  return schema;
}

Json of_key(const Key& key, bool is_in_a_request) {
  // In the order of `Key::Shape`.
  static const std::vector<std::vector<std::string>> types{{"string"},
                                                           {"string"},
                                                           {"string", "number", "boolean", "array"},
                                                           {"array"},
                                                           {"boolean"},
                                                           {"object", "string"},
                                                           {"array", "object", "string"},
                                                           {"string"}};
  Json schema = of_type(types.at(static_cast<std::size_t>(key.shape)), key.description);
  if (key.shape == Key::Shape::names) schema["items"] = text();
  if (is_in_a_request && (key.shape == Key::Shape::names || key.shape == Key::Shape::flag))
    schema["type"].push_back("string");
  if (is_in_a_request) schema["type"].push_back("null");
  if (key.shape == Key::Shape::secret) schema["writeOnly"] = true;
  return schema;
}

void add_entity(Json& all, const std::string& name, EntityKind kind, Properties always = {},
                Properties sometimes = {}) {
  Properties request;
  for (const Key& key : keys_of(kind)) {
    request[key.name] = of_key(key, true);
    if (key.shape != Key::Shape::secret) sometimes[key.name] = of_key(key, false);
  }
  always["id"] = text();
  all[name] = object(always, sometimes);
  all[name + "Keys"] = {{"type", "object"},
                        {"properties", request},
                        {"description", "Any other key is refused, except those that replies add."}};
}

void add_entities(Json& all) {
  const Properties status{{"calendar_status", object({{"state", one_of({"unread", "read", "failing"})}},
                                                     {{"at", time()}, {"failure", text()}})},
                          {"delivery_failure", text("Why their latest delivery has failed. It is tried again.")}};
  Properties of_a_person = status;
  of_a_person.insert({{"feed", text("The caller's secret address, to subscribe to.")}, {"assists", list_of(text())}});
  add_entity(all, "Settings", EntityKind::settings);
  add_entity(all, "Office", EntityKind::office);
  add_entity(all, "Group", EntityKind::group);
  add_entity(all, "Room", EntityKind::room, {}, status);
  add_entity(all, "Person", EntityKind::person, {}, of_a_person);
  const Json occurrence =
      object({{"begins", time()}, {"ends", time()}, {"room", text_or_null()}, {"attendees", list_of(text())}},
             {{"further_rooms", list_of(text())},
              {"absent", list_of(text())},
              {"why", text("Why it has moved here.")},
              {"date", text("In a series: the date by which `except` names it.")}});
  add_entity(
      all, "Meeting", EntityKind::meeting, {{"state", one_of(kStateNames)}, {"occurrences", list_of(occurrence)}},
      {{"reason", text("Why it has no place.")},
       {"minutes", of_type("integer", "Its `length`.")},
       {"declined",
        list_of(object(
            {{"person", text()}, {"begins", of_type(Json::array({"string", "null"}), "Null for a whole series.")}}))},
       {"held_back", text("Why it is left as it is for now.")},
       {"skipped", list_of(object({{"date", text()}, {"reason", text()}}))},
       {"move_requests",
        list_of(object({{"person", text()}, {"occurrence", time()}, {"to", text_or_null()}, {"message", text()}}))}});
}

void add_requests(Json& all) {
  const Properties about{{"occurrence", text("Of a series: its `begins`, or its date in the person's zone.")},
                         {"person", text("For whom an assistant answers.")}};
  Properties of_a_move = about;
  of_a_move.insert({{"to", text("A date and a time. Without an offset, it is in the person's zone.")},
                    {"message", text("For the owner.")}});
  all["Decline"] = object({}, about);
  all["Move"] = object({}, of_a_move);
  all["Away"] = object({{"away", text("`today`, `tomorrow`, a date, or two with `to` between them.")}});
  all["NewToken"] = object({}, {{"label", text()}, {"days", count()}});
  all["NewsRead"] = object({{"until", of_type("integer", "The `until` of the news.")}});
  all["DemoSession"] = object({{"person", text()}});
  all["SignIn"] = object({{"email", text()}});
  all["Link"] = object({{"token", text("The last part of the link.")}});
  all["SetUp"] = object({{"token", text("The last part of the link.")}, {"email", text()}},
                        {{"name", text()}, {"organisation", text()}, {"zone", text()}});
}

void add_replies(Json& all) {
  const Json move = object({{"keeps_a_place", of_type("boolean")}},
                           {{"id", text("This and the rest are only for one who may see that meeting.")},
                            {"title", text()},
                            {"from", time()},
                            {"to", text_or_null()}});
  all["Effect"] = move;
  all["Effect"]["properties"]["without"] = list_of(text("Who would no longer come, if it keeps its time."));
  all["Preview"] =
      object({{"items", list_of(object({{"begins", time()},
                                        {"ends", time()},
                                        {"room", text_or_null()},
                                        {"attendees", list_of(text())},
                                        {"absent", list_of(text())},
                                        {"moves", list_of(move)},
                                        {"costs", list_of(text())}},
                                       {{"obstacles", list_of(text("What a pinned request would override."))}}))}},
             {{"reason", text("Why there is no time.")}});
  all["Why"] = object({{"at", time()}, {"free", of_type("boolean")}, {"reasons", list_of(text())}});
  const Json occurrence = object({{"meeting", text("Its id.")},
                                  {"title", text()},
                                  {"begins", time()},
                                  {"ends", time()},
                                  {"room", text_or_null()},
                                  {"headcount", count()},
                                  {"attendees", list_of(text("Up to 50."))}},
                                 {{"place", text()}, {"link", text()}, {"why", text("Why it has moved here.")}});
  all["Schedule"] = object({{"from", time()},
                            {"to", time()},
                            {"occurrences", list_of(occurrence)},
                            {"busy", list_of(object({{"begins", time()}, {"ends", time()}}))}});
  all["Credential"] = object(
      {{"id", text()}, {"label", text()}, {"made", time()}, {"expires", time()}, {"current", of_type("boolean")}},
      {{"token", text()}});
  all["AuditEntry"] =
      object({{"at", time()}, {"action", text()}, {"kind", text()}, {"id", text("Of what it was done to.")}},
             {{"by", text()},
              {"keys", list_of(text())},
              {"people", list_of(text())},
              {"from", time()},
              {"to", time()},
              {"why", text()}});
  all["OwnData"] = object({{"person", schema_named("Person")},
                           {"groups", list_of(text())},
                           {"schedule", schema_named("Schedule")},
                           {"meetings", list_of(schema_named("Meeting"))},
                           {"credentials", list_of(schema_named("Credential"))},
                           {"audit", list_of(schema_named("AuditEntry"))}});
  all["Trouble"] =
      object({{"kind", one_of({"calendar", "delivery", "holidays"})}, {"name", text()}, {"failure", text()}});
  all["Sync"] = object({{"calendars", count()},
                        {"delivered", count()},
                        {"tidied", {{"type", "boolean"}}},
                        {"problems", list_of(schema_named("Trouble"))},
                        {"meetings", {{"type", "object"}, {"additionalProperties", count()}}}});
  all["Run"] = object({{"id", count()},
                       {"kind", one_of({"requests", "whole", "tidy"})},
                       {"bytes", count()},
                       {"at", time()},
                       {"seconds", of_type("number")},
                       {"rounds", count()},
                       {"messages", count()},
                       {"changes", count()},
                       {"has_report", of_type("boolean")}});
  const Json works = one_of({"ok", "failing"});
  all["Health"] = object({{"status", works}, {"store", works}, {"planner", works}});
  all["OpenApi"] = of_type("object");
  all["Problem"] = object({{"type", text()}, {"title", text()}, {"status", count()}, {"detail", text()}},
                          {{"errors", list_of(object({{"field", text()}, {"message", text()}}))}});
}

void add_replies_for_pages(Json& all) {
  const Json flag = of_type("boolean");
  const Json ranges = list_of(text("`Mon 09:00-17:00` or `2027-03-24 16:00-20:00`."));
  const Json length = text("`90m` or `off`.");
  all["Service"] = object({{"name", text()},
                           {"now", time()},
                           {"zone", text()},
                           {"last_day", text("The last day that is planned.")},
                           {"step", of_type("integer", "The `slot`, in minutes.")},
                           {"sends_mail", flag}},
                          {{"demo", list_of(object({{"name", text()},
                                                    {"office", text()},
                                                    {"role", one_of({"member", "assistant", "administrator"})}}))}});
  all["Habits"] = object({{"zone", text()},
                          {"hours", ranges},
                          {"prefers", ranges},
                          {"avoids", ranges},
                          {"away", list_of(text("Their own: `2027-03-22 to 2027-03-26`."))},
                          {"days_off", list_of(text("Those of the planned dates and after, with holidays."))},
                          {"lunch", text("`45m in 12:00-14:00` or `off`.")},
                          {"focus", text_or_null()},
                          {"break_after", length},
                          {"buffer", length},
                          {"max_per_day", length},
                          {"max_per_week", length},
                          {"max_run", length},
                          {"deliver", text()},
                          {"notify", text()},
                          {"visitor", flag},
                          {"comfort", flag}});
  Json item = all.at("AuditEntry");
  item["properties"]["title"] = text();
  all["News"] = object({{"items", list_of(item)}, {"after", count()}, {"until", count()}});
  all["Remedy"] = object(
      {{"kind", one_of(kRemedyKinds)}, {"keys", schema_named("MeetingKeys")}, {"begins", time()}, {"ends", time()}},
      {{"person", text("Who becomes optional.")}});
  all["Test"] = object({{"works", flag}, {"detail", text()}});
  all["Invitation"] =
      object({}, {{"link", text("Only if it was not mailed.")}, {"failure", text("Why the mail has failed.")}});
  all["Import"] = object({{"added", list_of(text())},
                          {"changed", list_of(object({{"name", text()}, {"keys", list_of(text())}}))},
                          {"unchanged", count()},
                          {"notices", list_of(text())}});
  const Json minutes = of_type("integer", "In minutes.");
  all["Workload"] = object({{"name", text()},
                            {"meetings", count()},
                            {"minutes", count()},
                            {"longest_day", minutes},
                            {"longest_run", minutes},
                            {"lunches_lost", count()}});
}

}  // namespace schema
}  // namespace

Json schema_named(const std::string& name) {
  constexpr std::string_view kList = "list of ";
  if (!name.starts_with(kList)) return {{"$ref", "#/components/schemas/" + name}};
  return schema::object({{"items", schema::list_of(schema_named(name.substr(kList.size())))},
                         {"next", schema::of_type(Json::array({"string", "null"}), "The path of the next page.")}});
}

Json api_schemas() {
  Json all;
  schema::add_entities(all);
  schema::add_requests(all);
  schema::add_replies(all);
  schema::add_replies_for_pages(all);
  return all;
}

}  // namespace almanac::service
