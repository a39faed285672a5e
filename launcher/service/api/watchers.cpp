#include "launcher/service/api/watchers.hpp"

#include "common/support/lists.hpp"
#include "launcher/service/work/service_log.hpp"
#include "launcher/store/sqlite/credentials.hpp"

namespace almanac::service {
namespace {

constexpr std::size_t kMostStreamsOfAPerson = 10;
constexpr auto kHeartbeat = std::chrono::seconds(15);  // Proxies end a connection that stays silent.

std::string event_text(const char* name, const Json& data) {
  return fmt::format("event: {}\ndata: {}\n\n", name, json_text(data));
}

std::set<std::string> changed_meetings(const Snapshot& before, const Snapshot& after) {
  std::set<std::string> ids;
  for_each_difference(before.meetings, after.meetings,
                      [&](const std::string& id, const MeetingCase* old, const MeetingCase* next) {
                        if (next != nullptr &&
                            (old == nullptr || old->row->entity.keys != next->row->entity.keys ||
                             old->row->entity.version != next->row->entity.version || *old->outcome != *next->outcome))
                          ids.insert(id);
                      });
  for_each_difference(before.record.dossiers(), after.record.dossiers(),
                      [&](const std::string& /*uid*/, const auto* old, const auto* next) {
                        if (next != nullptr && (old == nullptr || !(*old)->reads_like(**next)))
                          ids.insert((*next)->meeting);
                      });
  return ids;
}

// Someone who has just been taken off a meeting hears that it has changed, and no more.
std::string events_for(const Caller& caller, const Snapshot& before, const Snapshot& after,
                       const std::set<std::string>& meetings, const std::set<std::string>& calendars) {
  const auto is_seen_in = [&](const Snapshot& snapshot, const std::string& id) {
    return snapshot.meeting(id) != nullptr && may_see(caller, snapshot, *snapshot.meeting(id));
  };
  std::string events = before.staff->version == after.staff->version ? "" : event_text("organisation", Json::object());
  for (const std::string& id : meetings) {
    if (is_seen_in(after, id) || is_seen_in(before, id)) events += event_text("meeting", {{"id", id}});
  }
  for (const std::string& id : calendars) {
    if (const Entity* person = after.staff->find(EntityKind::person, id);
        person != nullptr && caller.acts_for(person->name()))
      events += event_text("calendar", {{"id", id}});
  }
  return events;
}

}  // namespace

void Watchers::start() {
  thread_ = std::jthread([this](const std::stop_token& stop) { work(stop); });
}

void Watchers::stop() {
  thread_ = std::jthread();
  for (const Wait& wait : std::exchange(new_waits_, {})) wait.finish();
  new_streams_.clear();
}

void Watchers::notice_a_change() {
  const std::lock_guard lock(mutex_);
  has_news_ = true;
  changed_.notify_one();
}

void Watchers::notice_a_calendar(const std::string& owner_id) {
  const std::lock_guard lock(mutex_);
  calendars_.insert(owner_id);
}

void Watchers::add(Wait wait) {
  {
    const std::lock_guard lock(mutex_);
    new_waits_.push_back(std::move(wait));
  }
  notice_a_change();
}

void Watchers::subscribe(const Caller& caller, std::string token, const std::shared_ptr<ReplyChannel>& channel) {
  const std::lock_guard lock(mutex_);
  std::erase_if(channels_, [](const auto& entry) {
    const std::shared_ptr<ReplyChannel> known = entry.second.lock();
    return !known || !known->is_open();
  });
  if (channels_.count(caller.id) >= kMostStreamsOfAPerson)
    throw Rejection(
        429, fmt::format("One person may have up to {} streams of changes open. Close one.", kMostStreamsOfAPerson));
  channels_.emplace(caller.id, channel);
  // nginx would otherwise hold the events back.
  channel->begin_stream({200, "text/event-stream", "retry: 3000\n\n", {{"X-Accel-Buffering", "no"}}});
  new_streams_.push_back({caller.id, std::move(token), channel, keeper_.snapshot()});
}

void Watchers::work(const std::stop_token& stop) {
  std::list<Wait> waits;
  std::list<Stream> streams;
  auto next_heartbeat = std::chrono::steady_clock::now() + kHeartbeat;
  while (!stop.stop_requested()) {
    std::unique_lock lock(mutex_);
    changed_.wait_for(lock, stop, std::chrono::milliseconds(200), [&] { return std::exchange(has_news_, false); });
    waits.splice(waits.end(), new_waits_);
    streams.splice(streams.end(), new_streams_);
    const std::set<std::string> calendars = std::exchange(calendars_, {});
    lock.unlock();
    const auto now = std::chrono::steady_clock::now();
    waits.remove_if([&, snapshot = keeper_.snapshot()](const Wait& wait) {
      const bool ends = stop.stop_requested() || now >= wait.deadline || wait.is_over(*snapshot);
      if (ends) wait.finish();
      return ends;
    });
    send_events(streams, calendars, now >= next_heartbeat);
    if (now >= next_heartbeat) next_heartbeat = now + kHeartbeat;
  }
  for (const Wait& wait : waits) wait.finish();
}

void Watchers::send_events(std::list<Stream>& streams, const std::set<std::string>& calendars,
                           bool sends_heartbeats) try {
  const std::shared_ptr<const Snapshot> present = keeper_.snapshot();
  std::map<std::shared_ptr<const Snapshot>, std::set<std::string>> changes_since;
  const auto goes_on = [&](Stream& stream) {
    const std::optional<Caller> caller = Caller::of(*present->staff, stream.person, keeper_.now());
    if (!caller || !stream.channel->is_open()) return false;
    const std::shared_ptr<const Snapshot> seen = std::exchange(stream.seen, present);
    if (!changes_since.contains(seen)) changes_since[seen] = changed_meetings(*seen, *present);
    const std::string events =
        events_for(*caller, *seen, *present, changes_since[seen], calendars) + (sends_heartbeats ? ":\n\n" : "");
    if (events.empty()) return true;
    if (ReadTransaction sql(keeper_.database()); !find_credential(sql, stream.token, keeper_.now())) return false;
    stream.channel->send(events);
    return true;
  };
  for (auto stream = streams.begin(); stream != streams.end();)
    stream = goes_on(*stream) ? std::next(stream) : streams.erase(stream);
} catch (const StoreFailure& failure) {
  log_warning(fmt::format("The streams of changes are ended: {}", failure.what()));
  streams.clear();
}

}  // namespace almanac::service
