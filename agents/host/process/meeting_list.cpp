#include "agents/host/process/meeting_list.hpp"

#include <fmt/format.h>

#include <map>
#include <set>

#include "common/runtime/conversions.hpp"
#include "common/runtime/sealing.hpp"
#include "common/support/table.hpp"
#include "common/support/text.hpp"
#include "common/time/time_text.hpp"

namespace almanac {
namespace {

class MeetingList {
 public:
  explicit MeetingList(const proto::NodeConfig& config) : config_(config), calendar_(calendar_of(config)) {
    for (const proto::Contact& contact : config.contacts()) names_[contact.address()] = contact.name();
  }

  std::string sealed() const {
    constexpr std::size_t kFewStarts = 3;
    std::vector<TableRow> table{{"meeting", "length", "possible starts", "runs on", "who is asked"}};
    std::vector<std::string> narrow;
    std::set<std::string> with_a_quorum;
    for (const proto::Sealing::Meeting& meeting : config_.sealing().meetings()) {
      const std::size_t starts = slots_in(meeting.window()).size();
      if (starts > 0 && starts <= kFewStarts) narrow.push_back(in_quotes(meeting.id()));
      if (const auto* own = attendance_of(meeting, NodeId(config_.node()));
          own != nullptr && !own->dispensable().empty())
        with_a_quorum.insert(in_quotes(meeting.id()));
      table.push_back({meeting.id(), duration_text(calendar_.duration(meeting.length())), with_commas(starts),
                       host_name(meeting.node()), attendees_of(meeting)});
    }
    std::string text = aligned_table(std::move(table));
    if (!narrow.empty())
      text += fmt::format("\nWith so few starts, the schedule will show whether you are free for {}.\n",
                          listed(narrow, 50));
    if (!with_a_quorum.empty())
      text += fmt::format(
          "\nThese have a quorum: {}.\nIf no time suits everyone, the host of such a meeting learns when those whom it "
          "may excuse are free.\n",
          listed(std::vector(with_a_quorum.begin(), with_a_quorum.end()), 50));
    return text;
  }

  std::string plain() const {
    std::vector<TableRow> table{{"meeting", "length", "who is asked"}};
    for (const proto::KnownMeeting& meeting : config_.meetings())
      table.push_back(
          {meeting.id(), duration_text(calendar_.duration(meeting.facts().length())), named(meeting.attendees())});
    return aligned_table(std::move(table));
  }

  std::string hosts() const {
    std::vector<TableRow> table{{"host", "public key"}};
    for (const proto::Sealing::Host& host : config_.sealing().hosts())
      table.push_back({host.name(), host.public_key()});
    return aligned_table(std::move(table));
  }

 private:
  std::string host_name(std::uint32_t node) const { return config_.sealing().hosts(static_cast<int>(node)).name(); }

  // Without dates, a host knows only its own people by name.
  std::string named(const google::protobuf::RepeatedField<std::uint32_t>& people) const {
    std::vector<std::string> known;
    for (const std::uint32_t person : people) {
      if (names_.contains(person)) known.push_back(names_.at(person));
    }
    return std::ssize(known) == people.size() ? joined(known) : counted(people.size(), "person", "people");
  }

  std::string attendees_of(const proto::Sealing::Meeting& meeting) const {
    std::vector<std::string> parts;
    for (const proto::Sealing::Attendance& host : meeting.hosts()) {
      if (host.has_required()) parts.push_back(fmt::format("{} ({})", named(host.required()), host_name(host.node())));
      if (!host.others().empty())
        parts.push_back(fmt::format("perhaps {} ({})", named(host.others()), host_name(host.node())));
    }
    return joined(parts, "; ");
  }

  const proto::NodeConfig& config_;
  Calendar calendar_;
  std::map<std::uint32_t, std::string> names_;
};

}  // namespace

std::string meeting_list(const proto::NodeConfig& config) {
  const MeetingList list(config);
  if (!has_masks(config))
    return list.plain() + "\nThis run is not sealed: the host of each meeting learns when each attendee is free.\n";
  return fmt::format("{}{}\nThis run is sealed. Its fingerprint is {}.\n",
                     config.has_synchronizer() ? "" : list.sealed() + '\n', list.hosts(), fingerprint_of(config));
}

}  // namespace almanac
