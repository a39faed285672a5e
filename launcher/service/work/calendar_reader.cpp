#include "launcher/service/work/calendar_reader.hpp"

#include "common/support/lists.hpp"
#include "common/support/random.hpp"
#include "launcher/service/organisation/secrets.hpp"
#include "launcher/service/work/service_log.hpp"

namespace almanac::service {
namespace {

constexpr int kReadingThreads = 8;
constexpr int kThreadsForTheDue = 5;
constexpr Seconds kSoonAfterAFailure = 2 * kMinute;

}  // namespace

CalendarReader::CalendarReader(Keeper& keeper, NetworkOptions network, std::function<void(const std::string&)> on_news)
    : keeper_(keeper), network_(std::move(network)), on_news_(std::move(on_news)) {}

void CalendarReader::start() {
  for (int nth = 0; nth < kReadingThreads; ++nth)
    threads_.emplace_back([this, nth](const std::stop_token& stop) { work(stop, nth < kThreadsForTheDue); });
}

void CalendarReader::stop() {
  for (std::jthread& thread : threads_) thread.request_stop();
  threads_.clear();
}

void CalendarReader::read(const std::set<std::string>& ids, Instant since, std::chrono::milliseconds patience,
                          const std::stop_token& stop) {
  const auto count_unread = [&] {
    const std::shared_ptr<const Staff> staff = keeper_.snapshot()->staff;
    return std::ranges::count_if(ids, [&](const std::string& id) {
      if (!staff->calendars.contains(id)) return false;
      Turn& turn = turns_[id];
      turn.wanted = std::max(turn.wanted, since);
      return turn.begun < since;
    });
  };
  std::unique_lock lock(mutex_);
  for (std::ptrdiff_t unread = count_unread(); unread > 0; unread = count_unread()) {
    wanted_.notify_all();
    if (!ended_.wait_for(lock, stop, patience, [&] { return count_unread() < unread; })) return;
  }
}

Readings CalendarReader::readings() const {
  const std::lock_guard lock(mutex_);
  return readings_;
}

std::shared_ptr<const Reading> CalendarReader::reading_of(const std::string& id) const {
  const std::lock_guard lock(mutex_);
  const auto found = readings_.find(id);
  return found == readings_.end() ? nullptr : found->second;
}

void CalendarReader::mark_handled(const Readings& used) {
  const std::lock_guard lock(mutex_);
  for (auto& [id, present] : readings_) {
    if (!present->has_edits() || !used.contains(id)) continue;
    Reading next = *present;
    next.handled = next.missing;
    std::erase_if(next.handled,
                  [&, &id = id](const Reading::Missing& one) { return !is_in(one, used.at(id)->missing); });
    present = std::make_shared<const Reading>(std::move(next));
  }
}

// One that somebody waits for comes first.
std::optional<std::string> CalendarReader::next_to_read(const Staff& staff, bool takes_the_due) {
  const auto is_gone = [&](const auto& entry) { return !staff.calendars.contains(entry.first); };
  std::erase_if(readings_, is_gone);
  std::erase_if(turns_, [&](const auto& entry) { return is_gone(entry) && !entry.second.is_being_read; });
  const Seconds now = keeper_.now();
  const Interval dates = staff.dates(now).window;
  std::optional<std::string> found;
  Instant latest_wish;
  for (const auto& [id, source] : staff.calendars) {
    const Turn& turn = turns_[id];
    if (turn.is_being_read) continue;
    const auto reading = readings_.find(id);
    const bool is_due = turn.due <= now || turn.due > now + staff.read_every || reading == readings_.end() ||
                        !reading->second->is_of(source, dates);
    if (turn.wanted > std::max(turn.begun, latest_wish)) std::tie(found, latest_wish) = std::pair(id, turn.wanted);
    if (!found && takes_the_due && is_due) found = id;
  }
  return found;
}

void CalendarReader::work(const std::stop_token& stop, bool takes_the_due) {
  const NetworkOptions network = with_permits(network_, keeper_, stop);
  std::unique_lock lock(mutex_);
  while (!stop.stop_requested()) {
    std::shared_ptr<const Staff> staff;
    std::optional<std::string> id;
    const auto has_work = [&] {
      return (id = next_to_read(*(staff = keeper_.snapshot()->staff), takes_the_due)).has_value();
    };
    if (!wanted_.wait_for(lock, stop, std::chrono::seconds(2), has_work)) continue;
    turns_[*id].is_being_read = true;
    const Instant begun = std::chrono::steady_clock::now();
    const std::shared_ptr<const Reading> before = readings_.contains(*id) ? readings_[*id] : nullptr;
    lock.unlock();
    const Entity* person = staff->find(EntityKind::person, *id);
    const std::string name =
        (person != nullptr && person->id == *id ? person : staff->find(EntityKind::room, *id))->name();
    Reading reading = read_calendars_of(keeper_, name, staff->calendars.at(*id), network, before.get());
    if (stop.stop_requested()) return;
    if (!reading.failure.empty() && (!before || before->failure.empty()))
      log_warning(fmt::format("The calendar of {} cannot be read: {}", *id, reading.failure));
    lock.lock();
    turns_[*id].begun = begun;
    turns_[*id].is_being_read = false;
    // The planner must have the news before a sync that waits for this reading wakes up.
    if (keep(*id, std::move(reading), staff->read_every)) on_news_(*id);
    ended_.notify_all();
  }
}

// Returns whether it says something new.
bool CalendarReader::keep(const std::string& id, Reading reading, Seconds interval) {
  const auto offset = static_cast<Seconds>(derive_seed(0, "turn", id) % interval);
  turns_[id].due = std::min(floor_to(reading.at - offset, interval) + offset + interval,
                            reading.failure.empty() ? kEndOfTime : reading.at + kSoonAfterAFailure);
  std::shared_ptr<const Reading>& kept = readings_[id];
  if (kept)
    std::ranges::copy_if(reading.missing, std::back_inserter(reading.handled),
                         [&](const Reading::Missing& one) { return is_in(one, kept->handled); });
  const bool is_news = !kept || !reading.says_the_same_as(*kept);
  kept = std::make_shared<const Reading>(std::move(reading));
  return is_news;
}

}  // namespace almanac::service
