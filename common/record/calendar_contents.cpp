#include "common/record/calendar_contents.hpp"

#include <boost/crc.hpp>
#include "common/support/text.hpp"
#include "common/time/intervals.hpp"

namespace almanac {

std::size_t hash_of_title(std::string_view title) {
  boost::crc_32_type checksum;
  const std::string plain = lower_case(trimmed(title));
  checksum.process_bytes(plain.data(), plain.size());
  return checksum.checksum();
}

void CalendarContents::add(CalendarContents other) {
  busy.insert(busy.end(), other.busy.begin(), other.busy.end());
  std::ranges::move(other.seen, std::back_inserter(seen));
  std::ranges::move(other.declined, std::back_inserter(declined));
  shown.merge(other.shown);
  for (const auto& [uid, sequence] : other.sequences) sequences[uid] = std::max(sequences[uid], sequence);
  std::ranges::move(other.lookalikes, std::back_inserter(lookalikes));
  has_busy_event = has_busy_event || other.has_busy_event;
  has_free_event = has_free_event || other.has_free_event;
}

bool CalendarContents::take_out_namesakes(const Invite& invite) {
  const std::size_t title = hash_of_title(invite.title);
  return std::erase_if(lookalikes, [&](const Lookalike& event) {
           return event.time == invite.time && event.title_hash == title;
         }) > 0;
}

void CalendarContents::tell_if_all_is_free(const std::string& name, const NoticeSink& notice) const {
  if (has_free_event && !has_busy_event)
    notice(name +
           ": all its events are marked as free, so it blocks no time. If they are holidays, list those days under "
           "`away`.");
}

std::vector<Interval> CalendarContents::all_busy(const std::function<bool(const SeenEvent&)>& is_own) const {
  std::vector<Interval> all = busy;
  for (const Lookalike& event : lookalikes) all.push_back(event.time);
  for (const SeenEvent& event : seen) {
    if (!is_own(event)) all.insert(all.end(), event.busy.begin(), event.busy.end());
  }
  return merged(std::move(all));
}

std::vector<Slot> CalendarContents::busy_slots(const Calendar& calendar,
                                               const std::function<bool(const SeenEvent&)>& is_own) const {
  std::vector<Slot> slots;
  for (const Interval& interval : all_busy(is_own)) {
    const auto [first, end] = calendar.touched_by(interval);
    for (Slot slot = std::max(first, slots.empty() ? 0 : slots.back() + 1); slot < end; ++slot) slots.push_back(slot);
  }
  return slots;
}

}  // namespace almanac
