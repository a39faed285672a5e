#include "launcher/service/api/dispatcher.hpp"

#include "common/support/lists.hpp"
#include "common/support/text.hpp"
#include "launcher/service/api/page_frame.hpp"
#include "launcher/service/api/sessions.hpp"
#include "launcher/service/api/views.hpp"
#include "launcher/service/work/service_log.hpp"

namespace almanac::service {
namespace {

constexpr std::int64_t kLongestWait = 300;

// Nothing unless the path is the route's. Otherwise what stands for its braces, if it has any.
std::optional<std::string> subject_in(std::string_view path, std::string_view pattern) {
  const std::size_t opens = pattern.find('{');
  if (opens == std::string_view::npos) return path == pattern ? std::optional(std::string()) : std::nullopt;
  const std::string_view ending = pattern.substr(pattern.find('}') + 1);
  if (path.size() <= opens + ending.size() || !path.starts_with(pattern.substr(0, opens)) || !path.ends_with(ending))
    return std::nullopt;
  const std::string_view subject = path.substr(opens, path.size() - opens - ending.size());
  return subject.find('/') == std::string_view::npos ? std::optional(percent_decoded(subject)) : std::nullopt;
}

Reply reply_without_a_route(const std::string& path) {
  std::vector<std::string> methods;
  for (const Route& route : routes()) {
    if (subject_in(path, route.path)) methods.push_back(route.method);
  }
  if (methods.empty())
    return Reply::problem(404, "There is nothing at this address. /api/v1/openapi.json lists what there is.");
  Reply reply = Reply::problem(405, fmt::format("This address takes {}.", listed(methods)));
  reply.headers = {{"Allow", joined(methods)}};
  return reply;
}

Reply reply_or_problem(const std::function<Reply()>& make_reply) try {
  return make_reply();
} catch (const Rejection& rejection) {
  const auto as_json = [](const FieldError& error) { return Json{{"field", error.field}, {"message", error.message}}; };
  return Reply::problem(rejection.status, rejection.what(),
                        rejection.errors.empty() ? "" : json_text(mapped(rejection.errors, as_json)));
} catch (const StoreFailure& failure) {
  log_warning(failure.what());
  return Reply::problem(
      failure.is_full ? 507 : 503,
      "The service cannot use its disk, so nothing was changed. Tell an administrator, and try again later.");
} catch (const TooManyProblems&) {
  return Reply::problem(422, "This has more mistakes than can be listed.",
                        R"([{"field":"body","message":"send less at once, to see which they are."}])");
} catch (const std::exception& error) {
  log_warning(fmt::format("A request has failed: {}", error.what()));
  return Reply::problem(500, "This has failed, and the service's log says why. Nothing was changed.");
}

// Someone who has typed an address, or followed a link, reads the refusal themselves.
Reply as_a_page_if_navigating(const HttpCall& http, Reply reply) {
  if (http.header("sec-fetch-mode") != "navigate" || reply.content_type != "application/problem+json") return reply;
  const bool is_unknown = reply.status == 404 && !http.path.starts_with("/api/");
  return plain_page(
      reply.status, is_unknown ? "There is no such page" : "This cannot be shown",
      fmt::format(R"(<p>{}</p><p><a href="/">Go to the front page</a></p>)",
                  is_unknown ? "Check the address." : as_html(text_at(Json::parse(reply.body), "detail"))));
}

std::chrono::duration<double> time_to_wait(const Call& call) {
  const std::optional<double> seconds = call.query.contains("wait") ? parse_number<double>(call.parameter("wait")) : 0;
  if (!(seconds >= 0 && seconds <= kLongestWait))
    throw Rejection(422, "wait", fmt::format("write a number of seconds, up to {}.", kLongestWait));
  return std::chrono::duration<double>(*seconds);
}

// Pages and feeds are left alone, since mail programs add parameters of their own to links.
void refuse_unknown_parameters(const Call& call) {
  const std::vector<std::string>& known = call.route.parameters;
  for (const auto& [name, value] : call.query) {
    if (call.route.path.starts_with("/api/") && !is_in(name, known) && name != "wait" && name != "person" &&
        !name.empty())
      throw Rejection(422, printable(name),
                      fmt::format("unknown parameter.{} Correct it, or leave it out.", suggestion(name, known)));
  }
}

std::function<bool(const Snapshot&)> is_planned_by(const Call& call) {
  const MeetingCase* meeting =
      call.changed->first == EntityKind::meeting ? call.snapshot->meeting(call.changed->second) : nullptr;
  if (meeting == nullptr)
    return [version = call.snapshot->staff->version](const Snapshot& later) { return later.planned_staff >= version; };
  return [id = call.changed->second, version = meeting->row->entity.version](const Snapshot& later) {
    return later.meeting(id) == nullptr || later.meeting(id)->outcome->version >= version;
  };
}

// The first reply, with what it shows brought up to date.
Reply shown_again(Call& call, Reply first) {
  call.snapshot = call.services.keeper.snapshot();
  call.caller = Caller::of(*call.snapshot->staff, call.caller->id, call.now());
  std::optional<Reply> again =
      call.caller && !first.body.empty()
          ? reply_with(call, *call.snapshot, call.changed->first, call.changed->second, first.status)
          : std::nullopt;
  return again ? std::move(*again) : std::move(first);
}

}  // namespace

void Dispatcher::take(HttpCall http, std::shared_ptr<ReplyChannel> channel) {
  const Started started = std::chrono::steady_clock::now();
  if (http.path.size() > 1 && http.path.ends_with('/')) http.path.pop_back();
  for (const Route& route : routes()) {
    std::optional<std::string> subject = route.method == http.method ? subject_in(http.path, route.path) : std::nullopt;
    if (!subject) continue;
    const auto call =
        std::make_shared<Call>(Call{services_, route, std::move(http), std::move(channel), std::move(*subject)});
    return finish(*call, started, [&] {
      start(call, started);
      return Reply{0};
    });
  }
  Reply reply = as_a_page_if_navigating(http, reply_without_a_route(http.path));
  services_.metrics.count("", "none", reply.status, 0);
  channel->reply(std::move(reply));
}

void Dispatcher::start(const std::shared_ptr<Call>& call, Started started) {
  const Route& route = call->route;
  call->query = parse_form(call->http.query);
  call->snapshot = services_.keeper.snapshot();
  identify_caller(*call);
  if (route.lane == Route::Lane::at_once) return run(call, started);
  if (!call->credential && route.rule != Rule::anyone) call->admit_caller();
  RateLimit& limit = !call->credential                                                        ? strangers_
                     : route.lane == Route::Lane::trial                                       ? trials_
                     : route.lane == Route::Lane::fetching || route.lane == Route::Lane::sync ? slow_changes_
                                                                                              : changes_;
  if (route.lane != Route::Lane::lookup && !limit.allows(call->credential ? call->credential->person : ""))
    throw Rejection(429, "These are more requests than the service takes from one caller. Wait a few seconds.");
  if (!queues_.at(static_cast<std::size_t>(route.lane) - 1).add([this, call, started] { run(call, started); }))
    throw Rejection(503, "Too many requests of this kind are waiting. Nothing was changed; try again soon.");
}

void Dispatcher::run(const std::shared_ptr<Call>& call, Started started) {
  finish(*call, started, [&] {
    call->snapshot = services_.keeper.snapshot();
    const std::chrono::duration<double> wait = time_to_wait(*call);
    // A repeat is answered even if the first request has since taken its subject away.
    std::optional<Reply> reply;
    if (call->route.method != "GET" && call->credential) {
      call->caller = Caller::of(*call->snapshot->staff, call->credential->person, call->now());
      ReadTransaction sql(services_.keeper.database());
      reply = call->repeated_reply(sql);
    }
    if (reply) call->snapshot = services_.keeper.snapshot();
    if (!reply) call->admit_caller();
    refuse_unknown_parameters(*call);
    if (!reply) reply = call->route.handle(*call);
    if (wait.count() == 0 || !call->changed || !call->caller) return std::move(*reply);
    const auto deadline = std::chrono::steady_clock::now() + std::chrono::duration_cast<std::chrono::nanoseconds>(wait);
    std::function<bool(const Snapshot&)> is_over = is_planned_by(*call);
    call->snapshot.reset();
    services_.watchers.add({deadline, std::move(is_over), [call, started, first = std::move(*reply)] {
                              finish(*call, started, [&] { return shown_again(*call, first); });
                            }});
    return Reply{0};
  });
}

// Status 0 leaves the reply to another.
void Dispatcher::finish(Call& call, Started started, const std::function<Reply()>& make_reply) {
  Reply reply = reply_or_problem(make_reply);
  if (reply.status == 0) return;
  const Route& route = call.route;
  const double seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - started).count();
  call.services.metrics.count(route.method, route.path, reply.status, seconds);
  // The path itself may hold a token.
  if (route.method != "GET" || reply.status >= 500)
    log_info(fmt::format("{} {} {} by {} in {:.0f} ms", route.method, route.path, reply.status,
                         call.credential ? call.credential->person : "nobody", 1000 * seconds));
  call.channel->reply(as_a_page_if_navigating(call.http, std::move(reply)));
}

}  // namespace almanac::service
