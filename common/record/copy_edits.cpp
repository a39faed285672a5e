#include "common/record/copy_edits.hpp"

#include <algorithm>
#include <cstdlib>
#include <map>
#include <set>
#include <tuple>

namespace almanac {
namespace {

// The edits of one event. A calendar does not say which occurrence a moved one was, so each is paired with the nearest
// that is missing.
void add_edits(std::vector<Invite*> missing, std::vector<Interval> strays, std::vector<CopyEdit>& edits) {
  std::vector<std::tuple<Seconds, std::size_t, std::size_t>> pairs;
  for (std::size_t one = 0; one < missing.size(); ++one) {
    for (std::size_t stray = 0; stray < strays.size(); ++stray)
      pairs.emplace_back(std::abs(missing[one]->time.begins - strays[stray].begins), one, stray);
  }
  std::ranges::sort(pairs);
  std::map<std::size_t, Interval> moves;
  std::set<std::size_t> paired;
  for (const auto& [distance, one, stray] : pairs) {
    if (!moves.contains(one) && paired.insert(stray).second) moves[one] = strays[stray];
  }
  for (std::size_t one = 0; one < missing.size(); ++one)
    edits.push_back({missing[one], moves.contains(one) ? std::optional(moves[one]) : std::nullopt});
}

int sequence_for(const std::string& reader, const Invite& invite) {
  return invite.own_sequences.contains(reader) ? invite.own_sequences.at(reader) : invite.sequence;
}

}  // namespace

std::vector<CopyEdit> find_copy_edits(const std::string& owner, std::span<Invite* const> invites,
                                      const CalendarContents& contents, Seconds now) {
  constexpr std::size_t kMostStrays = 400;  // Of one event. It bounds the work of pairing.
  CalendarContents::Times expected = contents.written.value_or(CalendarContents::Times());
  std::map<std::string, std::vector<Invite*>> missing;
  for (Invite* invite : invites) {
    const std::pair copy(invite->uid, invite->time);
    expected.insert(copy);
    const auto sequence = contents.sequences.find(invite->uid);
    const bool was_there =
        contents.written ? contents.written->contains(copy)
                         : sequence != contents.sequences.end() && sequence->second >= sequence_for(owner, *invite);
    if (was_there && !contents.shown.contains(copy)) missing[invite->uid].push_back(invite);
  }
  std::map<std::string, std::vector<Interval>> strays;
  for (const auto& [uid, time] : contents.shown) {
    if (!expected.contains({uid, time}) && strays[uid].size() < kMostStrays) strays[uid].push_back(time);
  }
  std::vector<CopyEdit> edits;
  for (auto& [uid, gone] : missing) add_edits(std::move(gone), std::move(strays[uid]), edits);
  std::erase_if(edits, [&](const CopyEdit& edit) {
    return edit.moved_to ? std::max(edit.moved_to->begins, edit.invite->time.begins) < now
                         : !contents.written || edit.invite->time.begins < now;
  });
  return edits;
}

bool has_lost_most_events(const CalendarContents& contents, Seconds now) {
  constexpr std::size_t kFewestForAnAccident = 3;
  std::set<std::string> written;
  for (const auto& [uid, time] : contents.written.value_or(CalendarContents::Times())) {
    if (time.begins >= now) written.insert(uid);
  }
  std::set<std::string> lost = written;
  for (const auto& [uid, time] : contents.shown) {
    if (time.begins >= now) lost.erase(uid);
  }
  return lost.size() >= kFewestForAnAccident && 2 * lost.size() > written.size();
}

}  // namespace almanac
