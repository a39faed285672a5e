#include "launcher/connectors/caldav/caldav_connector.hpp"

#include <deque>

#include "common/support/text.hpp"
#include "launcher/connectors/caldav/caldav_consignment.hpp"

namespace almanac {
namespace {

class CaldavConnector final : public Connector {
  std::optional<Fetched> read(const std::string& address, HttpClient& client, const Cache& cache) const override {
    const std::optional<std::vector<DavCalendar>> calendars = calendars_behind(client, address);
    if (!calendars) return std::nullopt;
    Fetched fetched;
    for (const DavCalendar& calendar : *calendars) {
      if (!calendar.counts()) {
        fetched.notices.push_back(fmt::format(
            "{}: {} is not read, since it {}. To have it count, add its own address.", calendar.url.shown(),
            in_quotes(calendar.name), calendar.is_foreign ? "belongs to someone else" : "is marked as free time"));
        continue;
      }
      std::string text;
      for (const auto& [href, item] : mirror_of(client, cache, calendar).items) text += item.text + "\r\n";
      fetched.calendars.push_back(
          {calendar.url.shown(), text.empty() ? "BEGIN:VCALENDAR\r\nEND:VCALENDAR\r\n" : std::move(text)});
    }
    return fetched;
  }

  Consignment* consign(const Outgoing& outgoing, const Recipients& /*recipients*/, Recipients::One& one) override {
    if (one.recipient.way != Delivery::caldav) return nullptr;
    return &all_.emplace_back(outgoing, one.recipient, std::move(one.ledger), one.has_left);
  }

  void deliver(const PublishJob& job, const StatusSink& status) override {
    const Cache cache(job.results, job.cache_filter);
    std::vector<CaldavConsignment*> due;
    for (CaldavConsignment& one : all_) {
      if (one.needs_the_server()) due.push_back(&one);
    }
    const auto for_each_due = [&](void (CaldavConsignment::*step)(HttpClient&, const Cache&), const char* done_what) {
      const auto work = [&](std::size_t nth, HttpClient& client) {
        try {
          (due[nth]->*step)(client, cache);
        } catch (const std::exception& error) {
          due[nth]->fail(error.what(), is_final(error));
        }
      };
      on_the_network(job.network, due.size(), work, [&](std::size_t done) {
        status(fmt::format("{} {} of {}", done_what, with_commas(done), counted(due.size(), "calendar")));
      });
    };
    for_each_due(&CaldavConsignment::find_calendar, "found");
    if (std::ranges::any_of(due, &CaldavConsignment::has_copies_with_others)) find_idle_calendars(job, cache);
    for (CaldavConsignment* one : due) {
      for (const CaldavConsignment& other : all_) one->leave_copies_of(other);
    }
    for_each_due(&CaldavConsignment::put, "written to");
  }

  // Whose a shared calendar is can be told only once everyone's own calendar is known, even if nothing is due to them.
  // One that cannot be found is no failure: copies that may be its owner's are then left alone.
  void find_idle_calendars(const PublishJob& job, const Cache& cache) {
    const auto find = [&](std::size_t nth, HttpClient& client) {
      if (!all_[nth].needs_the_server()) all_[nth].find_calendar(client, cache);
    };
    on_the_network(job.network, all_.size(), find, [](std::size_t) {});
  }

  std::deque<CaldavConsignment> all_;
};

}  // namespace

std::unique_ptr<Connector> caldav_connector() { return std::make_unique<CaldavConnector>(); }

}  // namespace almanac
