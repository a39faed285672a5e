#include "launcher/service/work/courier.hpp"

#include "common/support/lists.hpp"
#include "common/support/text.hpp"
#include "launcher/connectors/publish.hpp"
#include "launcher/service/organisation/secrets.hpp"
#include "launcher/service/work/reading.hpp"
#include "launcher/service/work/service_log.hpp"
#include "launcher/store/sqlite/shelves.hpp"
#include "launcher/store/sqlite/sqlite_store.hpp"

namespace almanac::service {
namespace {

Seconds pause_after(int failures) { return std::min(15 * kMinute, Seconds{2} << std::min(failures, 10)); }

}  // namespace

void Courier::start() {
  thread_ = std::jthread([this](const std::stop_token& stop) { work(stop); });
}

void Courier::notice_a_change() {
  const std::lock_guard lock(mutex_);
  has_news_ = true;
  changed_.notify_all();
}

void Courier::deliver_now(const std::stop_token& stop) {
  std::unique_lock lock(mutex_);
  const std::uint64_t ticket = ++tickets_given_;
  changed_.notify_all();
  if (!changed_.wait(lock, stop, [&] { return tickets_served_ >= ticket; })) throw RunError("The service is stopping.");
}

void Courier::work(const std::stop_token& stop) {
  std::set<std::string> awaited;  // By the holders of the tickets up to `ticket`.
  std::uint64_t ticket = 0;
  std::unique_lock lock(mutex_);
  while (!stop.stop_requested()) {
    const bool is_urged = std::exchange(ticket, tickets_given_) != tickets_given_;
    has_news_ = false;
    lock.unlock();
    std::vector<OutboxEntry> entries;
    try {
      entries = next_entries(awaited, is_urged);
      if (!entries.empty()) deliver(entries, stop);
    } catch (const std::exception& error) {
      log_warning(fmt::format("The outbox cannot be worked off: {}", error.what()));
      entries.clear();
    }
    for (const OutboxEntry& entry : entries) awaited.erase(entry.name);
    lock.lock();
    if (entries.empty() || awaited.empty()) tickets_served_ = ticket;
    changed_.notify_all();
    if (entries.empty())
      changed_.wait_for(lock, stop, std::chrono::seconds(2), [&] { return has_news_ || ticket != tickets_given_; });
  }
}

std::vector<OutboxEntry> Courier::next_entries(std::set<std::string>& awaited, bool is_urged) {
  // After a failed write, this also finds out when the disk works again.
  if (is_urged || keeper_.database().is_failing()) {
    WriteTransaction sql(keeper_.database());
    put_number(sql, "urged_at", keeper_.now());
    retry_at_once(sql);
    for (const OutboxEntry& entry : whole_outbox(sql)) awaited.insert(entry.name);
    sql.commit();
  }
  ReadTransaction sql(keeper_.database());
  return keeper_.snapshot()->record.head ? next_in_outbox(sql, keeper_.now()) : std::vector<OutboxEntry>();
}

void Courier::deliver(const std::vector<OutboxEntry>& entries, const std::stop_token& stop) {
  std::set<std::string> names;
  std::vector<Note> notes;
  for (const OutboxEntry& entry : entries) {
    ReadTransaction sql(keeper_.database());
    names.insert(entry.name);
    std::ranges::move(notes_owed_to(sql, entry), std::back_inserter(notes));
  }
  std::map<std::string, std::string> failures;
  try {
    SqliteStore store(keeper_.database(), names, notes);
    const std::string organizer = store.deliveries().organizer.email;
    const PublishJob job{.results = keeper_.folder().path(),
                         .network = with_permits(network_, keeper_, stop),
                         .cache_filter = only_times_of_others(keeper_)};
    for (const Receipt& receipt : publish(store, job, ignore_notice)) {
      delivered_ += std::ssize(receipt.items);
      if (receipt.failure.empty() || receipt.is_given_up) continue;
      failures[receipt.recipient.contact.name] = receipt.failure;
      if (equal_ignoring_case(receipt.recipient.contact.email, organizer))
        failures[kOrganizerInOutbox] = receipt.failure;
    }
  } catch (const std::exception& error) {
    for (const std::string& name : names) failures[name] = error.what();
  }
  if (stop.stop_requested()) return;
  WriteTransaction sql(keeper_.database());
  for (const OutboxEntry& entry : entries) {
    if (!failures.contains(entry.name)) {
      mark_delivered(sql, entry);
      continue;
    }
    // A failure at one meeting begins with its title, which neither the log nor an administrator may see.
    const std::string& text = failures[entry.name];
    const std::string failure = text.starts_with('"') ? text.substr(text.rfind("\": ") + 3) : text;
    if (entry.attempts == 0) log_warning("A delivery has failed, and is tried again: " + failure);
    mark_failed(sql, entry, failure, keeper_.now() + pause_after(entry.attempts));
  }
  sql.commit();
}

}  // namespace almanac::service
