#include "launcher/service/service.hpp"

#include "launcher/service/organisation/secrets.hpp"
#include "launcher/store/sqlite/shelves.hpp"

namespace almanac::service {

Service::Service(const Options& options)
    : keeper_(options.data, options.clock(Zone())),
      clock_(options.clock(keeper_.snapshot()->staff->team.zone)),
      runs_(options.data / DataFolder::kRuns),
      watchers_(keeper_),
      calendars_(keeper_, options.network,
                 [this](const std::string& id) {
                   planner_.notice_a_calendar();
                   watchers_.notice_a_calendar(id);
                 }),
      planner_(keeper_, calendars_, runs_, options.network),
      courier_(keeper_, options.network) {
  keeper_.set_clock(clock_);
  keeper_.change([&](Amendment& change) {
    // `launcher admin` makes its links by these two.
    put(change.sql, Shelf::facts, "site", options.site);
    put_number(change.sql, "clock_ahead", clock_.ahead);
    settle_credentials(change.sql, change.now);
    end_credentials(change.sql, "", Credential::Kind::set_up_link);
    Credential link{.kind = Credential::Kind::set_up_link, .made = change.now};
    if (change.next.staff->administrators(change.now).empty())
      set_up_link_ = options.site + "/set-up/" + issue(change.sql, link);
  });
  keeper_.listen([this] {
    planner_.notice_a_change();
    watchers_.notice_a_change();
    courier_.notice_a_change();
  });
  services_ = std::make_unique<Services>(keeper_, calendars_, runs_, planner_, courier_, watchers_);
  services_->site = options.site;
  services_->is_a_demo = options.is_a_demo;
  services_->network = with_permits(options.network, keeper_, stop_.get_token());
  dispatcher_.emplace(*services_);
  calendars_.start();
  planner_.start();
  courier_.start();
  watchers_.start();
}

// A change that is being made is finished, and whoever waits gets their reply. All else is taken up at the next start.
Service::~Service() {
  stop_.request_stop();
  dispatcher_.reset();
  watchers_.stop();
  services_.reset();
  planner_.stop();
  courier_.stop();
  calendars_.stop();
}

}  // namespace almanac::service
