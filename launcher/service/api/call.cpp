#include "launcher/service/api/call.hpp"

#include "common/formats/json/json_tree.hpp"
#include "common/formats/plans/plan_parts.hpp"
#include "common/support/limits.hpp"
#include "common/support/lists.hpp"
#include "common/support/random.hpp"
#include "common/support/text.hpp"
#include "launcher/service/api/routes.hpp"
#include "launcher/store/sqlite/shelves.hpp"

namespace almanac::service {
namespace {

constexpr std::size_t kLongestIdempotencyKey = 200;

std::string digest_of_request(const HttpCall& http) {
  std::map<std::string, std::string> query = parse_form(http.query);
  query.erase("wait");
  return hash_of_token(http.method + ' ' + http.path + json_text(query) + '\n' + http.body);
}

}  // namespace

Reply json_reply(int status, const Json& body) { return {status, "application/json", json_text(body) + '\n'}; }

Reply list_reply(Json items) {
  return json_reply(200, {{"items", items.is_null() ? Json::array() : std::move(items)}, {"next", nullptr}});
}

std::string entity_tag_of(const Entity& entity, const Vault& vault) {
  constexpr std::size_t kDigits = 16;
  return '"' +
         vault.signature_of("tag\n" + json_text(entity.keys) + text_at(entity.internal, "cancelled"))
             .substr(0, kDigits) +
         '"';
}

Json parse_body(const std::string& bytes) try {
  const SourceText source = decode_source("body", bytes);
  if (trimmed(source.text).empty()) return Json::object();
  parse_json(source);  // It says where a mistake is, and refuses repeated keys and deep nesting.
  Json body = Json::parse(source.text);
  if (!body.is_object()) throw Rejection(422, "body", "send a JSON object here, in { }.");
  return body;
} catch (const InputError& error) {
  throw Rejection(400, error.what());
}

Moment moment_in(const std::string& field, std::string text) try {
  if (const std::optional<Seconds> exact = parse_utc(text)) return {*exact, true, 0};
  if (const std::optional<Seconds> day = parse_utc(text + "T00:00:00Z")) return {*day};
  // In a query, a plus sign that was not escaped reads as a space.
  if (constexpr std::size_t kOffset = sizeof "01:00";
      text.size() > kOffset && text.find('T') != std::string::npos && text[text.size() - kOffset] == ' ')
    text[text.size() - kOffset] = '+';
  return parse_moment(text.substr(0, 100));
} catch (const Misspelling& error) {
  throw Rejection(422, field, error.what());
}

const Entity& Call::entity() const {
  const Staff& staff = *snapshot->staff;
  const EntityKind kind = route.kind.value_or(EntityKind::person);
  const Entity* found = kind == EntityKind::settings ? &staff.settings() : staff.find(kind, subject);
  if (found == nullptr) throw Rejection(404, fmt::format("There is no such {}.", name_of(kind)));
  return *found;
}

const std::string& Call::parameter(const std::string& name) const {
  static const std::string none;
  const auto found = query.find(name);
  return found == query.end() ? none : found->second;
}

std::int64_t Call::number(const std::string& name, std::int64_t least, std::int64_t most, std::int64_t usual) const {
  const std::optional<std::int64_t> value =
      parameter(name).empty() ? usual : parse_number<std::int64_t>(parameter(name));
  if (!value || (value != usual && (value < least || value > most)))
    throw Rejection(422, name, fmt::format("write a whole number from {} to {}.", least, most));
  return *value;
}

bool Call::flag(const std::string& name) const try {
  return query.contains(name) && (parameter(name).empty() || parse_switch(parameter(name)));
} catch (const Misspelling& error) {
  throw Rejection(422, name, error.what());
}

Json Call::body() const { return parse_body(http.body); }

Json Call::body_with(const std::vector<std::string>& keys) const {
  Json given = body();
  for (const auto& [key, value] : given.items()) {
    if (!is_in(key, keys))
      throw Rejection(422, key,
                      fmt::format("unknown key.{} The keys here are {}.", suggestion(key, keys), listed(keys)));
    if (value.is_structured() || scalar_text(value).size() > limits::kNameBytes)
      throw Rejection(422, key, fmt::format("write one text of up to {} bytes here.", with_commas(limits::kNameBytes)));
  }
  return given;
}

void Call::admit_caller() {
  caller = credential ? Caller::of(*snapshot->staff, credential->person, now()) : std::nullopt;
  const bool is_about_a_person = route.rule == Rule::person_editor || route.rule == Rule::person_or_assistant;
  if (caller && (is_about_a_person || route.kind == EntityKind::person)) {
    if (subject.empty() && is_about_a_person) subject = parameter("person");
    if (subject == "me" || (subject.empty() && is_about_a_person)) subject = caller->id;
  }
  if (caller && route.rule >= Rule::meeting_reader && snapshot->meeting(subject) == nullptr) {
    ReadTransaction sql(services.keeper.database());
    retired = Json::parse(get(sql, Shelf::retired, subject).value_or("null"));
  }
  admit(route.rule, caller, *snapshot, subject, retired);
}

std::optional<Reply> Call::repeated_reply(ReadTransaction& sql) {
  const std::string& key = http.header("idempotency-key");
  if (key.size() > kLongestIdempotencyKey)
    throw Rejection(422, "Idempotency-Key", fmt::format("write up to {} characters.", kLongestIdempotencyKey));
  const std::optional<std::string> sealed = key.empty() || !caller ? std::nullopt : earlier_reply(sql, caller->id, key);
  if (!sealed) return std::nullopt;
  const Json earlier = Json::parse(services.keeper.folder().vault().open(*sealed).value());
  if (earlier.at("request") != digest_of_request(http))
    throw Rejection(422, "Idempotency-Key", "this key was used for another request. Take a new one for each.");
  changed = earlier.at("changed").is_null()
                ? std::nullopt
                : std::optional(earlier.at("changed").get<std::pair<EntityKind, std::string>>());
  return Reply{earlier.at("status"), earlier.at("type"), earlier.at("body"), earlier.at("headers")};
}

Reply Call::change(const std::function<Reply(Amendment&)>& make) {
  Reply reply;
  snapshot = services.keeper.change([&](Amendment& amendment) {
    if (std::optional<Reply> repeated = repeated_reply(amendment.sql)) return void(reply = std::move(*repeated));
    snapshot = services.keeper.snapshot();
    admit_caller();
    if (caller) amendment.actor = caller->id;
    reply = make(amendment);
    if (http.header("idempotency-key").empty() || !caller) return;
    // A reply may hold a new token.
    const Json kept{{"request", digest_of_request(http)}, {"status", reply.status},
                    {"type", reply.content_type},         {"body", reply.body},
                    {"headers", Json(reply.headers)},     {"changed", changed ? Json(*changed) : Json()}};
    keep_reply(amendment.sql, caller->id, http.header("idempotency-key"),
               services.keeper.folder().vault().seal(json_text(kept)), amendment.now);
  });
  return reply;
}

void Call::check_version(const Entity& entity) const {
  const std::string& wanted = http.header("if-match");
  if (!wanted.empty() && wanted != "*" &&
      wanted.find(entity_tag_of(entity, services.keeper.folder().vault())) == std::string::npos)
    throw Rejection(412, "Someone has changed this since you read it. Read it again, and make your change on that.");
}

Page::Page(const Call& call)
    : call_(call), after_(call.number("after", 0, INT64_MAX, 0)), limit_(call.number("limit", 1, 1000, 200)) {}

void Page::add(std::int64_t cursor, const std::function<Json()>& item) {
  has_more_ = std::ssize(items_) == limit_;
  if (has_more_) return;
  items_.push_back(item());
  last_ = cursor;
}

Reply Page::reply() const {
  std::string next = fmt::format(
      "{}?after={}", call_.route.path.find('{') == std::string::npos ? call_.route.path : call_.http.path, last_);
  for (const auto& [name, value] : call_.query)
    next += name == "after" ? "" : '&' + percent_encoded(name) + '=' + percent_encoded(value);
  return json_reply(200, {{"items", items_}, {"next", has_more_ ? Json(next) : Json()}});
}

}  // namespace almanac::service
