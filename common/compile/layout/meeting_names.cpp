#include "common/compile/layout/meeting_names.hpp"

#include <map>

#include "common/support/lists.hpp"
#include "common/team/unicode.hpp"

namespace almanac {

MeetingNames::MeetingNames(Draft& draft) : draft_(draft) {
  const Instance& instance = draft.instance;
  std::map<std::string, std::vector<MeetingId>> named;
  for (const MeetingId id : instance.meetings.ids()) named[folded(instance.meetings[id].title)].push_back(id);
  for (const MeetingId id : instance.meetings.ids()) {
    if (const std::string& key = instance.meetings[id].marks.key; !key.empty()) named[folded(key)] = {id};
  }
  for (auto& [name, meetings] : named) {
    const Meeting& first = instance.meetings[meetings.front()];
    directory_.add(folded(first.title) == name ? first.title : first.marks.key, namesakes_.size());
    namesakes_.push_back(std::move(meetings));
  }
}

std::vector<MeetingId> MeetingNames::look_up(const std::vector<std::string>& names, MeetingId row,
                                             const std::string& key) {
  std::vector<MeetingId> found;
  for (const Directory::Mention& mention : directory_.look_up(names, path_of(row, key), draft_.mistakes)) {
    std::vector<MeetingId> meetings = namesakes_[mention.number];
    if (meetings.size() > 1) std::erase(meetings, row);
    if (meetings.size() > 1) {
      draft_.mistakes.add(Wrong::ambiguous_meeting, path_of(row, key), meetings.size(),
                          draft_.instance.meetings[meetings[0]].title, source_of(meetings[0]), source_of(meetings[1]));
    } else if (!is_in(meetings.front(), found)) {
      found.push_back(meetings.front());
    }
  }
  return found;
}

std::string MeetingNames::source_of(MeetingId id) const {
  const std::string& source = draft_.team.meetings[id.value].source;
  return source.empty() ? path_of(id).text() : source;
}

}  // namespace almanac
