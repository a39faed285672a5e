#pragma once

#include "launcher/service/api/services.hpp"
#include "launcher/store/sqlite/credentials.hpp"

namespace almanac::service {

struct Route;

// One request on its way through a handler, once its route's rule has let the caller in.
struct Call {
  Seconds now() const { return services.keeper.now(); }

  // Of a route whose subject is a meeting that the snapshot has.
  const MeetingCase& meeting() const { return *snapshot->meeting(subject); }

  // Of a route whose subject is any other entity. Throws a Rejection if there is none.
  const Entity& entity() const;

  // Empty if the query lacks it.
  const std::string& parameter(const std::string& name) const;
  std::int64_t number(const std::string& name, std::int64_t least, std::int64_t most, std::int64_t usual) const;
  bool flag(const std::string& name) const;

  // An object, which is empty if there is no body. Throws a Rejection.
  Json body() const;

  // Likewise, with none but these keys, each of which must have a text or a number.
  Json body_with(const std::vector<std::string>& keys) const;

  // Throws unless the route's rule lets the caller in, as of `snapshot`.
  void admit_caller();

  // Makes a change, as one transaction. By then the caller may have lost their rights, so the rule is checked again.
  // Under an Idempotency-Key it is made once, and a repeat gets the first reply.
  Reply change(const std::function<Reply(Amendment&)>& make);
  std::optional<Reply> repeated_reply(ReadTransaction& sql);

  // Throws a Rejection if the request has an If-Match for another version.
  void check_version(const Entity& entity) const;

  Services& services;
  const Route& route;
  HttpCall http;
  std::shared_ptr<ReplyChannel> channel;
  std::string subject;  // What stands for the braces in the route's path.
  std::map<std::string, std::string> query;
  std::shared_ptr<const Snapshot> snapshot;
  std::string token;
  std::optional<Credential> credential;
  std::optional<Caller> caller;
  Json retired;  // Of a meeting that is the subject, if it is no longer in the snapshot.

  // What a change has changed. `?wait` waits for it to be planned, and shows it again.
  std::optional<std::pair<EntityKind, std::string>> changed;
};

Reply json_reply(int status, const Json& body);

// It is signed, so that nobody can test a guess at keys that they may not read.
std::string entity_tag_of(const Entity& entity, const Vault& vault);

// Any bytes as a request's JSON. Throws a Rejection that says where they are wrong.
Json parse_body(const std::string& bytes);

// A time in a request: as in a plan, or in RFC 3339. Throws a Rejection that names the field.
Moment moment_in(const std::string& field, std::string text);

// One page of a list, whose items come in the order of their cursors.
class Page {
 public:
  // The query's `after` is the cursor of the last item of the page before.
  explicit Page(const Call& call);

  std::int64_t after() const { return after_; }
  std::int64_t limit() const { return limit_; }

  // Past the limit, it only notes that there are more.
  void add(std::int64_t cursor, const std::function<Json()>& item);
  Reply reply() const;

 private:
  const Call& call_;
  std::int64_t after_;
  std::int64_t limit_;
  std::int64_t last_ = 0;
  bool has_more_ = false;
  Json items_ = Json::array();
};

// A whole list, in the form of a page.
Reply list_reply(Json items);

}  // namespace almanac::service
