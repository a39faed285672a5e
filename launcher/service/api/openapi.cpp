#include "launcher/service/api/handlers.hpp"

#include "common/support/text.hpp"
#include "launcher/service/api/routes.hpp"
#include "launcher/service/api/schemas.hpp"

namespace almanac::service {
namespace {

Json parameter_of(const std::string& name, const char* place) {
  static const std::map<std::string, std::pair<const char*, const char*>> known{
      {"id", {"string", "An id. A person, group, room or office may also be given by name, and a person by address."}},
      {"token", {"string", "A secret."}},
      {"wait", {"number", "Answer once the change has been planned, or after so many seconds, up to 300."}},
      {"q", {"string", "Only those whose name, address or title holds this."}},
      {"state", {"string", "Only those in this state. Without it, all but the cancelled."}},
      {"after",
       {"integer", "Where a page begins. Follow a list's `next`. Of news: an earlier reply's `after` or `until`."}},
      {"limit", {"integer", "The most items on a page: up to 1,000, and 200 by default."}},
      {"count", {"integer", "How many times: up to 10, and 3 by default."}},
      {"at", {"string", "A date and a time. Without an offset, it is in the meeting's zone."}},
      {"from", {"string", "A date or a time, in the person's zone unless it has an offset. By default today."}},
      {"to", {"string", "As `from`. A bare date includes its day. By default the last day that is planned."}},
      {"person",
       {"string",
        "One whose assistant the caller is. In a list of meetings: only those that this person is in or owns."}},
      {"occurrence", {"string", "Of a series: the `date` of the one occurrence that is to move."}},
      {"unpinned", {"boolean", "Its own pin does not count, as when it is moved."}},
      {"week", {"string", "A day of this week, which is the default, or of a later one."}},
      {"name", {"string", "The file's name, for errors."}},
      {"dry_run", {"boolean", "Only say what would change."}},
      {"section", {"string", "A part of the page."}},
      {"file", {"string", "Its name."}},
      {"heir", {"string", "Who is to own their meetings. By default, each goes to the first of its other people."}},
      {"cancel", {"boolean", "Cancel the meetings that they own."}},
      {"tidy", {"boolean", "Also move the meetings with `moves: freely` to better times."}},
      {"If-Match", {"string", "An earlier reply's ETag. If its keys have changed since, the status is 412."}},
      {"Idempotency-Key",
       {"string", "Any text. For a day, a repeat of the request gets the first reply and changes nothing."}}};
  const auto& [type, description] = known.at(name);
  return {{"name", name},
          {"in", place},
          {"required", std::string_view(place) == "path" || name == "at"},
          {"description", description},
          {"schema", {{"type", type}}}};
}

Json response_of(const std::string& description, const std::string& content) {
  Json response{{"description", description}};
  if (content.find('/') != std::string::npos) {
    response["content"][content]["schema"] = {{"type", "string"}};
  } else if (!content.empty()) {
    response["content"][content == "Problem" ? "application/problem+json" : "application/json"]["schema"] =
        schema_named(content);
  }
  return response;
}

// "get_meetings_id_why"
std::string operation_id_of(const Route& route) {
  std::string id = lower_case(route.method) + replaced(route.path, "/api/v1", "");
  std::erase_if(id, [](char c) { return c == '{' || c == '}'; });
  std::ranges::replace_if(
      id, [](unsigned char c) { return std::isalnum(c) == 0; }, '_');
  return id;
}

Json operation_of(const Route& route) {
  Json operation{{"operationId", operation_id_of(route)},
                 {"summary", route.summary},
                 {"x-rule", kRuleNames.at(static_cast<std::size_t>(route.rule))},
                 {"parameters", Json::array()}};
  Json& parameters = operation["parameters"];
  if (const std::size_t opens = route.path.find('{'); opens != std::string::npos)
    parameters.push_back(parameter_of(route.path.substr(opens + 1, route.path.find('}') - opens - 1), "path"));
  for (const std::string& name : route.parameters) parameters.push_back(parameter_of(name, "query"));
  const bool is_a_change =
      route.rule != Rule::anyone && (route.lane == Route::Lane::change || route.lane == Route::Lane::fetching);
  if (is_a_change) parameters.push_back(parameter_of("Idempotency-Key", "header"));
  if (route.method == "PATCH" || (route.method == "DELETE" && route.path.ends_with('}') && !route.parameters.empty()))
    parameters.push_back(parameter_of("If-Match", "header"));
  if (!route.request.empty()) operation["requestBody"]["content"] = response_of("", route.request)["content"];
  Json& responses = operation["responses"];
  responses[std::to_string(route.status)] = response_of(std::string(phrase_of_status(route.status)), route.reply);
  responses["default"] =
      response_of("Nothing was changed. A wrong value has status 422, and `errors` name its field.", "Problem");
  if (route.reply == "text/html" || route.status == 303)
    responses["default"]["content"].update(response_of("", "text/html")["content"]);
  if (route.reply == "Health") responses["503"] = response_of("One of them fails.", "Health");
  if (route.rule == Rule::anyone) operation["security"] = Json::array();
  return operation;
}

Json description() {
  Json whole{
      {"openapi", "3.1.0"},
      {"info",
       {{"title", "almanac"},
        {"version", "1"},
        {"description", "Keys and values are those of a plan. Each operation's `x-rule` says who may call it."}}},
      {"security", Json::array({{{"token", Json::array()}}, {{"session", Json::array()}}})}};
  whole["components"]["schemas"] = api_schemas();
  whole["components"]["securitySchemes"] = {
      {"token", {{"type", "http"}, {"scheme", "bearer"}}},
      {"session", {{"type", "apiKey"}, {"in", "cookie"}, {"name", "almanac_session"}}}};
  for (const Route& route : routes()) whole["paths"][route.path][lower_case(route.method)] = operation_of(route);
  return whole;
}

}  // namespace

Reply get_openapi(Call& /*call*/) {
  static const Reply reply = json_reply(200, description());
  return reply;
}

}  // namespace almanac::service
