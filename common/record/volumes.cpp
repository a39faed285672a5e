#include "common/record/volumes.hpp"

#include <algorithm>

#include "common/model/seen_event.hpp"
#include "common/support/text.hpp"

namespace almanac {
namespace {

constexpr Day kStep = 26 * 7;
constexpr std::string_view kMark = "_from";
constexpr std::size_t kDateDigits = 8;

// Where the mark of a volume stands in a UID.
std::size_t end_of_stem(const std::string& uid) {
  return uid.size() - (uid.ends_with(kUidEnding) ? kUidEnding.size() : 0);
}

struct Volume {
  Day first = 0;
  Day last = 0;
  bool has_begun = false;
};

}  // namespace

std::string event_uid(const Invite& invite) {
  if (!invite.volume) return invite.uid;
  const std::string mark = std::string(kMark) + replaced(date_text(*invite.volume * kDay), "-", "");
  return std::string(invite.uid).insert(end_of_stem(invite.uid), mark);
}

std::string without_volume(const std::string& event_uid) {
  const std::size_t end = end_of_stem(event_uid);
  const std::size_t length = kMark.size() + kDateDigits;
  const bool is_marked = end > length && event_uid.compare(end - length, kMark.size(), kMark) == 0 &&
                         parse_number<unsigned>(event_uid.substr(end - kDateDigits, kDateDigits));
  return is_marked ? std::string(event_uid).erase(end - length, length) : event_uid;
}

Day end_of_step(Day first, Day period) { return first + ((period - first) / kStep + 1) * kStep; }

void assign_volumes(std::vector<Invite>& invites, const std::vector<Invite>& sent, Seconds plan_begins) {
  std::map<std::string, std::map<std::optional<Day>, Volume>> volumes;  // By UID, and then by `Invite::volume`.
  for (const Invite& invite : sent) {
    if (!invite.series) continue;
    const Day period = invite_key(invite).second;
    Volume& volume = volumes[invite.uid].try_emplace(invite.volume, Volume{period, period}).first->second;
    volume = {std::min(volume.first, period), std::max(volume.last, period),
              volume.has_begun || invite.time.begins < plan_begins};
  }
  std::map<InviteKey, Invite*> in_order;
  for (Invite& invite : invites) {
    if (volumes.contains(invite.uid)) in_order[invite_key(invite)] = &invite;
  }
  for (const auto& [key, invite] : in_order) {
    const auto& [uid, period] = key;
    auto& of_series = volumes[uid];
    const Volume& newest = of_series.rbegin()->second;
    if (newest.has_begun && period >= end_of_step(newest.first, newest.last)) of_series[period] = {period, period};
    const auto next = of_series.upper_bound(period);
    invite->volume = (next == of_series.begin() ? next : std::prev(next))->first;
  }
}

void forget_replaced_volumes(std::vector<Invite>& past, Seconds plan_begins) {
  constexpr Seconds kTimeToDeliver = 35 * kDay;  // A correction of the old volume may still be waiting for a server.
  std::map<std::string, std::optional<Day>> oldest_kept;
  for (const Invite& invite : past) {
    if (!invite.cancelled && invite.time.begins < plan_begins - kTimeToDeliver)
      oldest_kept[invite.uid] = std::max(oldest_kept[invite.uid], invite.volume);
  }
  std::erase_if(past, [&](const Invite& invite) { return invite.volume < oldest_kept[invite.uid]; });
}

}  // namespace almanac
