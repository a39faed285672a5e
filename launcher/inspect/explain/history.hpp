#pragma once

#include <map>
#include <set>
#include <string>

#include "common/model/instance.hpp"
#include "common/model/schedule.hpp"
#include "launcher/inspect/trace/trace.hpp"

namespace almanac {

// What a trace shows of one meeting's tries, and of when the others got their starts.
class History {
 public:
  struct Tries {
    std::size_t count = 0;
    std::uint32_t first_round = 0;
    std::uint32_t last_round = 0;
    std::set<std::string> contested_over;
    std::set<std::string> refused_by;
    std::set<std::string> lost_over;
    std::optional<std::uint32_t> backed_off_in;
    std::optional<std::uint32_t> lost_in;
  };

  History(Trace& trace, const Instance& instance, const Schedule& schedule, MeetingId subject);

  // From the last of the folder's negotiations in which the meeting took part, if there is one.
  static std::optional<History> of_latest_attempt(const Path& traces, const Instance& instance,
                                                  const Schedule& schedule, MeetingId subject,
                                                  const NoticeSink& notice);

  const std::map<Slot, Tries>& tries() const { return tries_; }
  std::optional<std::uint32_t> booked_in(MeetingId meeting) const { return booked_in_[meeting]; }

 private:
  std::map<Slot, Tries> tries_;
  IdVector<MeetingId, std::optional<std::uint32_t>> booked_in_;
};

}  // namespace almanac
