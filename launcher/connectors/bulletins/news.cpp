#include "launcher/connectors/bulletins/news.hpp"

#include <algorithm>
#include <map>
#include <set>

namespace almanac {
namespace {

void note_meeting(const Invite& invite, Seconds now, Told::Meetings& meetings) {
  if (invite.cancelled || invite.time.ends <= now) return;
  Invite& known = meetings.to_come[invite_key(invite)] = {
      .uid = invite.uid, .title = invite.title, .place = invite.place, .time = invite.time, .series = invite.series};
  if (known.series) known.series->id = invite.uid;  // Its own may change with the order of the plan's rows.
}

void note_period(const Invite& invite, Told::Meetings& meetings) {
  if (invite.series)
    meetings.last_periods[invite.uid] = std::max(meetings.last_periods[invite.uid], invite_key(invite).second);
}

News::Kind kind_of_addition(const Invite& invite, const std::string& reader, const Told::Meetings& known) {
  const auto last = known.last_periods.find(invite.uid);
  if (last != known.last_periods.end() && invite_key(invite).second > last->second) return News::Kind::extended;
  return last != known.last_periods.end() || invite.own_sequences.contains(reader) ? News::Kind::back
                                                                                   : News::Kind::added;
}

News news_of_removal(const Invite& was, const Invite& farewell) {
  if (farewell.dropped.empty()) return {News::Kind::cancelled, was, {}, farewell.why};
  return {farewell.why.empty() ? News::Kind::not_needed : News::Kind::absent, was, {}, farewell.why};
}

}  // namespace

Told::Meetings meetings_of(const std::string& reader, const Outgoing& outgoing) {
  Told::Meetings meetings;
  for (const Invite& invite : outgoing.invites_for(reader)) note_meeting(invite, outgoing.now(), meetings);
  // With the dates that go ahead without them, so that it is news if they can come to one after all.
  for (const Invite& invite : outgoing.record().invites) {
    if (is_in(reader, invite.all_named())) note_period(invite, meetings);
  }
  return meetings;
}

Told::Meetings meetings_in(const Ledger& ledger, const Outgoing& outgoing) {
  Told::Meetings meetings;
  for (const auto& [uid, entry] : ledger.entries) {
    for (const auto& [period, invite] :
         entry.copy ? entry.copy->occurrences(outgoing.writer().zone_of(entry.copy->usual)) : std::map<Day, Invite>()) {
      if (invite.time.begins >= outgoing.writer().letterhead().ends)
        continue;  // A mailed series runs ahead of the plan.
      note_meeting(invite, outgoing.now(), meetings);
      note_period(invite, meetings);
    }
  }
  return meetings;
}

std::vector<News> news_for(const std::string& reader, const Told::Meetings& known, const Outgoing& outgoing) {
  std::vector<News> all;
  for (const Invite& invite : outgoing.invites_for(reader)) {
    const auto found = known.to_come.find(invite_key(invite));
    const Invite* was =
        found == known.to_come.end() || found->second.time.ends <= outgoing.now() ? nullptr : &found->second;
    if (invite.cancelled) {
      if (was != nullptr) all.push_back(news_of_removal(*was, invite));
    } else if (was == nullptr) {
      if (invite.time.begins >= outgoing.now()) all.push_back({kind_of_addition(invite, reader, known), {}, invite});
    } else if (was->time != invite.time) {
      all.push_back({News::Kind::moved, *was, invite, invite.why});
    } else if (was->title != invite.title || was->place != invite.place) {
      all.push_back({News::Kind::changed, *was, invite});
    }
  }
  std::ranges::stable_sort(all, {}, &News::first_time);
  return all;
}

}  // namespace almanac
