#include "launcher/engine/calendars.hpp"

#include "common/formats/calendars/busy_time.hpp"
#include "common/formats/calendars/calendar_sources.hpp"
#include "common/formats/plans/problems.hpp"
#include "common/planning/uids.hpp"
#include "common/support/text.hpp"
#include "launcher/engine/sightings.hpp"
#include "launcher/live/fetch.hpp"

namespace almanac {
namespace {

struct ReadCalendar {
  std::string owner;
  std::vector<Slot>* busy;
  CalendarContents contents;
};

using Downloads = std::map<std::string, Fetched>;

Downloads download(const Instance& instance, const Environment& environment, const NetworkOptions& network,
                   const Path& results) {
  std::vector<std::string> addresses;
  const auto add = [&](const auto& owner) {
    if (owner.calendar_file) std::ranges::copy(owner.calendar_file->addresses, std::back_inserter(addresses));
  };
  if (instance.fetches_on_hosts || environment.calendars) return {};
  std::ranges::for_each(instance.people, add);
  std::ranges::for_each(instance.rooms, add);
  return fetch_calendars(addresses, network, results, environment.status);
}

// Throws RunError, since it is no mistake in the user's files if a server fails or hands out a damaged calendar.
void add_downloads(const CalendarFile& file, const Downloads& downloads, const CalendarOwner& reader,
                   const Interval& window, const NoticeSink& notice, CalendarContents& contents) try {
  for (const std::string& address : downloads.empty() ? std::span<const std::string>() : file.addresses) {
    const Fetched& fetched = downloads.at(address);
    if (!fetched.failure.empty()) throw RunError("{}", fetched.failure);
    std::ranges::for_each(fetched.notices, notice);
    for (const SourceText& source : fetched.calendars) contents.add(read_contents(source, reader, window, notice));
  }
} catch (const InputError& error) {
  throw RunError("{}", error.what());
}

std::vector<ReadCalendar> read_all(Instance& instance, const Environment& environment, Withheld withheld,
                                   const Downloads& downloads) {
  Problems problems;
  std::vector<std::string> failures;
  std::vector<ReadCalendar> calendars;
  const std::set<std::string> own = own_uids(instance);
  const Interval window{instance.calendar.utc(0), instance.calendar.utc(instance.calendar.slots())};
  Sightings sightings(instance);
  const auto read = [&](auto& owner) {
    if (!owner.calendar_file) return;
    CalendarFile& file = *owner.calendar_file;
    const std::vector<Path> paths(file.paths.begin(), file.paths.end());
    file.missing = withheld == Withheld::allowed && !environment.calendars && !paths.empty() &&
                   std::ranges::none_of(paths, [](const Path& path) { return exists(path); });
    if (file.missing) return;
    environment.check();
    try {
      const CalendarOwner reader{Zone::named(file.zone).value(), file.address, own, sightings.times_sent_to(owner.id),
                                 instance.plan.now};
      CalendarContents contents = environment.calendars
                                      ? read_contents(environment.calendars(file), reader, window, environment.notice)
                                      : read_calendars(paths, reader, window, environment.notice);
      const NoticeSink of_owner = [&](const std::string& text) {
        environment.notice(fmt::format("The calendar of {}, {}", printable(owner.id), text));
      };
      add_downloads(file, downloads, reader, window, of_owner, contents);
      // One that is left to its owner's host is empty here.
      if (!instance.fetches_on_hosts || file.addresses.empty())
        sightings.compare(owner.id, owner.delivery, contents, environment.notice);
      for (const Decline& decline : contents.declined) {
        if (own.contains(decline.uid)) instance.plan.declines.push_back({decline.uid, owner.id, decline.time});
      }
      calendars.push_back({owner.id, &owner.busy, std::move(contents)});
    } catch (const RunError& error) {
      failures.push_back(fmt::format("{}: the calendar of {} could not be read: {}", file.named_at, printable(owner.id),
                                     error.what()));
    } catch (const InputError& error) {
      problems.add(file.named_at, error.what());
    }
  };
  std::ranges::for_each(instance.people, read);
  std::ranges::for_each(instance.rooms, read);
  problems.throw_if_any();
  constexpr std::size_t kMostShown = 10;  // One server that is down fails them all.
  if (const std::size_t all = failures.size(); all > kMostShown + 1) {
    failures.resize(kMostShown);
    failures.push_back(fmt::format("Nor could {}.", counted(all - kMostShown, "further calendar")));
  }
  if (!failures.empty()) throw RunError("{}\nNothing was changed.", joined(failures, "\n"));
  return calendars;
}

// Returns the meetings that have none to inherit.
std::set<MeetingId> inherit_uids(Instance& instance) {
  std::map<std::string, std::string> known;
  std::map<std::string, std::string> of_series;
  for (const Previous::Identity& identity :
       instance.previous ? instance.previous->identities : std::vector<Previous::Identity>())
    (identity.series ? of_series[identity.series->id] : known[identity.id]) = identity.uid;
  std::set<MeetingId> others;
  for (const MeetingId id : instance.meetings.ids()) {
    const Meeting& meeting = instance.meetings[id];
    const std::string& uid = meeting.series ? of_series[meeting.series->id] : known[meeting.id];
    if (uid.empty()) others.insert(id);
    if (!uid.empty()) instance.meetings[id].uid = uid;
  }
  return others;
}

// The meetings whose UID a calendar shows to be that of a meeting with other attendees.
std::set<MeetingId> with_foreign_uids(const Instance& instance, const std::vector<ReadCalendar>& calendars) {
  std::map<std::string, MeetingId> meetings;
  for (const MeetingId id : instance.meetings.ids()) {
    // A series' UID is drawn from its people too.
    if (!instance.meetings[id].series) meetings[instance.meetings[id].uid] = id;
  }
  std::map<std::string, const Invite*> sent;
  for (const Invite& invite : instance.previous ? std::span(instance.previous->invites) : std::span<const Invite>())
    sent[invite.uid] = &invite;
  std::set<MeetingId> foreign;
  for (const ReadCalendar& calendar : calendars) {
    for (const SeenEvent& event : calendar.contents.seen) {
      if (!meetings.contains(event.uid)) continue;
      const Meeting& meeting = instance.meetings[meetings[event.uid]];
      Company company;
      for (const Attendee& attendee : meeting.attendees)
        company.add(instance.people[attendee.person].id, !attendee.optional);
      for (const RoomId room : meeting.rooms) company.rooms.insert(instance.rooms[room].id);
      if (company.differs_from(event, calendar.owner, sent[event.uid])) foreign.insert(meetings[event.uid]);
    }
  }
  return foreign;
}

}  // namespace

void read_calendars_and_give_uids(Instance& instance, const Environment& environment, Withheld withheld,
                                  const NetworkOptions& network, const Path& results) {
  std::set<std::string> taken;
  if (instance.previous) {
    for (const Invite& invite : instance.previous->invites) taken.insert(invite.uid);
  }
  give_new_uids(instance, inherit_uids(instance), taken);
  const std::vector<ReadCalendar> calendars =
      read_all(instance, environment, withheld, download(instance, environment, network, results));

  // With an `id`, a plan's UIDs are its own. A replacement may be another plan's in turn, so this goes on until none
  // is.
  for (std::set<MeetingId> foreign;
       instance.plan.id.empty() && !(foreign = with_foreign_uids(instance, calendars)).empty();) {
    for (const MeetingId id : foreign) {
      const Meeting& meeting = instance.meetings[id];
      environment.notice(
          fmt::format("A calendar has a meeting of other people with the UID of {}. That is busy time, and this gets "
                      "another UID. Give the plan an `id`, as `launcher init` does.",
                      in_quotes(meeting.id)));
      taken.insert(meeting.uid);
      if (instance.previous)
        std::erase_if(instance.previous->invites, [&](const Invite& invite) { return invite.uid == meeting.uid; });
    }
    give_new_uids(instance, foreign, taken);
  }
  const std::set<std::string> own = own_uids(instance);
  const auto is_own = [&](const SeenEvent& event) { return own.contains(event.uid); };
  const auto holder = std::ranges::find_if(
      calendars, [&](const ReadCalendar& calendar) { return std::ranges::any_of(calendar.contents.seen, is_own); });
  if (!instance.previous && holder != calendars.end()) {
    environment.notice(
        fmt::format("The calendar of {} holds invitations of this plan. Add --previous with the results that they came "
                    "from, or calendar programs may ignore the new times.",
                    in_quotes(holder->owner)));
  }
  for (const ReadCalendar& calendar : calendars) {
    // A room is also closed outside its hours.
    const std::vector<Slot> closed = std::exchange(*calendar.busy, {});
    std::ranges::set_union(closed, calendar.contents.busy_slots(instance.calendar, is_own),
                           std::back_inserter(*calendar.busy));
  }
}

}  // namespace almanac
