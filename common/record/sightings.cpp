#include "common/record/sightings.hpp"

#include <fmt/format.h>

#include "common/support/text.hpp"
#include "common/time/series_text.hpp"

namespace almanac {
namespace {

constexpr std::size_t kMostTitles = 3;

// Returns whether the name was there.
bool set_member(std::vector<std::string>& names, const std::string& name, bool is_member) {
  const auto found = std::ranges::find(names, name);
  const bool was_member = found != names.end();
  if (is_member && !was_member) names.push_back(name);
  if (!is_member && was_member) names.erase(found);
  return was_member;
}

// Only one who gets invitations without doing anything can have a copy follow a meeting from run to run.
bool take_out_mirror_image(Invite& invite, const std::string& owner, bool may_have_one, CalendarContents& contents) {
  const auto event = std::ranges::find(contents.lookalikes, invite.time, &CalendarContents::Lookalike::time);
  if (may_have_one && event == contents.lookalikes.end()) return false;  // The calendar may only be lagging.
  const bool is_copy = set_member(invite.mirrored_by, owner, may_have_one) && may_have_one;
  if (is_copy) contents.lookalikes.erase(event);
  return is_copy;
}

}  // namespace

Sightings::Sightings(Instance& instance) : calendar_(instance.calendar), now_(instance.plan.now) {
  const Interval dates = instance.plan.period(calendar_);
  for (Invite& invite : instance.previous ? std::span(instance.previous->invites) : std::span<Invite>()) {
    if (invite.cancelled || invite.time.begins < calendar_.utc(0) - kShownBefore || invite.time.ends > dates.ends)
      continue;
    for (const std::string& name : invite.attendees) invites_[name].push_back(&invite);
  }
}

std::set<Interval> Sightings::times_sent_to(const std::string& owner) const {
  std::set<Interval> times;
  if (!invites_.contains(owner)) return times;
  for (const Invite* invite : invites_.at(owner)) times.insert(invite->time);
  return times;
}

std::vector<CopyEdit> Sightings::compare(const std::string& owner, Delivery delivery, CalendarContents& contents,
                                         const NoticeSink& notice) {
  std::set<std::string> copied;
  std::vector<const Invite*> vanished;
  std::vector<CopyEdit> edits = find_copy_edits(owner, invites_[owner], contents, now_);
  for (Invite* invite : invites_[owner]) {
    if (invite->time.begins < calendar_.utc(0)) continue;
    const bool is_there = contents.shown.contains({invite->uid, invite->time});
    const bool has_namesake = contents.take_out_namesakes(*invite);
    const bool may_be_mirrored = !is_there && !has_namesake && delivery != Delivery::file;
    const bool has_copy = take_out_mirror_image(*invite, owner, may_be_mirrored, contents) || has_namesake;
    const bool was_there = set_member(invite->seen_by, owner, is_there || has_copy);
    if (invite->time.begins < now_) continue;
    if (has_copy) {
      copied.insert(in_quotes(invite->title));
      std::erase_if(edits, [&](const CopyEdit& edit) { return edit.invite == invite; });
    }
    if (was_there && !is_there && !has_copy && !is_in(invite, edits, &CopyEdit::invite)) vanished.push_back(invite);
  }
  if (!copied.empty())
    notice(
        fmt::format("The calendar of {} has an event of another UID at exactly the time of {}. That is taken for a "
                    "copy of the invitation, so the meeting does not move for it.",
                    printable(owner), listed(std::vector(copied.begin(), copied.end()), kMostTitles)));
  if (!vanished.empty() && !contents.written) notice(text_of_vanishing(owner, vanished, calendar_));
  return edits;
}

std::string text_of_vanishing(const std::string& owner, std::span<const Invite* const> invites,
                              const Calendar& calendar) {
  const std::vector<std::string> meetings = mapped(invites, [&](const Invite* invite) {
    return fmt::format("{} on {}", in_quotes(invite->title),
                       date_in_words(day_of(calendar.wall_clock_at(invite->time.begins))));
  });
  return fmt::format(
      "The calendar of {} no longer shows {}. They may have declined, deleted or moved it. That alone "
      "does not change it, so ask them whether they will come.",
      printable(owner), listed(meetings, kMostTitles));
}

}  // namespace almanac
