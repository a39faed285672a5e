#include "launcher/service/work/run_result.hpp"

#include "common/support/lists.hpp"
#include "common/support/random.hpp"
#include "launcher/service/organisation/meeting_edits.hpp"
#include "launcher/service/organisation/secrets.hpp"
#include "launcher/service/work/excerpt.hpp"

namespace almanac::service {
namespace {

constexpr std::string_view kOrganizerWasTold = "; the organizer has been told";

bool waits_for_a_calendar(const Outcome& outcome) { return outcome.held_back.starts_with("the calendar"); }

void note_entry(const Timetable::Entry& entry, Why why, const std::string& reason, Outcome& outcome) {
  const MeetingDescription& meeting = entry.meeting;
  outcome.uid = meeting.uid;
  if (!meeting.held_back.empty()) outcome.held_back = meeting.held_back;
  if (entry.start || meeting.held) {
    outcome.state = Outcome::State::placed;
    return outcome.reason.clear();
  }
  const bool waits = !entry.is_due || meeting.waits_for || !meeting.held_back.empty();
  if (meeting.series && !waits && why != Why::lapsed) outcome.skipped[date_of(*meeting.series)] = reason;
  if (outcome.state != Outcome::State::waiting) return;
  outcome.reason = reason;
  if (!waits) outcome.state = Outcome::State::unplaced;
}

std::map<std::string, Outcome> outcomes_of(const Revised& revised, const Snapshot& base,
                                           const std::optional<MeetingIds>& part) {
  std::map<std::string, Outcome> outcomes;
  for (const auto& [id, meeting] : base.meetings) {
    if (part && !part->contains(id)) continue;
    outcomes[id] = {meeting.row->entity.version, meeting.outcome->uid,
                    meeting.row->is_cancelled() ? Outcome::State::cancelled : Outcome::State::waiting};
  }
  const Timetable& timetable = revised.revision.timetable;
  const MeetingNamer namer = marking_namer(revised.instance);
  for (const MeetingId id : timetable.entries.ids()) {
    const auto outcome = outcomes.find(timetable.entries[id].meeting.marks.key);
    const Reason& reason = revised.revision.reasons[id];
    if (outcome != outcomes.end())
      note_entry(timetable.entries[id], reason.why,
                 timetable.entries[id].start ? "" : text_of(reason, timetable.calendar, namer), outcome->second);
  }
  for (auto& [id, outcome] : outcomes) {
    // A series that has run its course lacks nothing.
    const MeetingCase& meeting = *base.meeting(id);
    if (outcome.state == Outcome::State::unplaced && outcome.skipped.empty() && meeting.row->request.repeat &&
        !standing_invites(base.invites_of(meeting)).empty())
      outcome = {outcome.version, outcome.uid, Outcome::State::placed};
  }
  return outcomes;
}

// Each problem goes to one who can do something about it, and no title goes to one who may not see it.
class NoteAddresser {
 public:
  NoteAddresser(const Snapshot& base, const std::map<std::string, Outcome>& outcomes, const Readings& readings,
                Seconds now)
      : staff_(*base.staff), readings_(readings), now_(now) {
    for (const auto& [id, outcome] : outcomes) meetings_[outcome.uid] = {base.meeting(id)->row.get(), &outcome};
    for (const auto& [id, meeting] : base.meetings) {
      if (meeting.row->is_private()) private_titles_.push_back(meeting.row->request.title);
    }
  }

  // Returns false for one that nobody is to hear of.
  bool address(Note& note) const {
    if (!private_titles_.empty()) note.detail.clear();  // It names the meetings that are in the way.
    const auto found = note.uid.empty() ? meetings_.end() : meetings_.find(note.uid);
    if (found == meetings_.end()) return address_without_a_meeting(note);
    const auto& [row, outcome] = found->second;
    const bool is_held_back = note.text.ends_with(kOrganizerWasTold);
    if (is_held_back) note.text.resize(note.text.size() - kOrganizerWasTold.size());
    if (row->is_private() ||
        std::ranges::any_of(note.readers, [&](const std::string& name) { return hears_of_problems(name); }))
      note.is_for_the_organizer = false;
    // A calendar is for its owner to mend, and a meeting that keeps its place meanwhile lacks nothing.
    return !is_held_back || !row->request.held_back.empty() || !waits_for_a_calendar(*outcome) ||
           outcome->state != Outcome::State::placed;
  }

  bool hears_of_problems(const std::string& name) const {
    const Entity* person = staff_.named(EntityKind::person, name);
    return person != nullptr && !staff_.person(*person).email.empty() && staff_.person(*person).notify != Notify::never;
  }

 private:
  // Some notes on a row are made before it has its UID, so only their title tells whether it may be private.
  bool address_without_a_meeting(Note& note) const {
    if (std::ranges::any_of(private_titles_, [&](const std::string& title) { return note.title.starts_with(title); })) {
      note.is_for_the_organizer = false;
      return true;
    }
    return !note.uid.empty() || note.kind == Note::Kind::reply || address_trouble(note);
  }

  bool address_trouble(Note& note) const {
    const auto source = std::ranges::find(
        staff_.calendars, note.key, [](const auto& one) { return digest_of(key_of_calendar_trouble(one.first)); });
    if (source != staff_.calendars.end()) {
      if (current_reading(staff_, readings_, source->first, now_) == nullptr) return false;
      const Entity* person = staff_.find(EntityKind::person, source->first);
      const auto is_their_own = [&](const std::string& address) { return !is_trusted(*person, address); };
      if (person != nullptr && hears_of_problems(person->name()) &&
          std::ranges::any_of(source->second.addresses, is_their_own)) {
        std::tie(note.readers, note.is_for_the_organizer) = std::pair(std::vector{person->name()}, false);
        return true;
      }
    }
    note.readers = mapped(staff_.administrators(now_), &Entity::name);
    return true;
  }

  const Staff& staff_;
  const Readings& readings_;
  Seconds now_;
  std::map<std::string, std::pair<const MeetingRow*, const Outcome*>> meetings_;  // By UID.
  std::vector<std::string> private_titles_;
};

// While a calendar cannot be read, what was wrong with its owner's meetings is still wrong. A note that went away for
// that time would be mailed again afterwards.
void keep_notes_of_the_unread(const std::map<std::string, Outcome>& outcomes, const Snapshot& base, Record& record) {
  for (const auto& [id, outcome] : outcomes) {
    const std::shared_ptr<const Dossier> old = base.record.dossier(outcome.uid);
    if (!old || !waits_for_a_calendar(outcome)) continue;
    for (const Note& note : old->part.notes) {
      if (!is_in(note.key, record.notes, &Note::key)) record.notes.push_back(note);
    }
  }
}

}  // namespace

MeetingNamer marking_namer(const Instance& instance) {
  return [&instance](const std::string& id) {
    const auto meeting = std::ranges::find(instance.meetings, id, &Meeting::id);
    return mark_of_meeting(meeting == instance.meetings.end() ? "" : meeting_id_of(*meeting));
  };
}

RunResult RunResult::of(Revised& revised, const Snapshot& base, const std::optional<MeetingIds>& part,
                        const Readings& readings) {
  RunResult result{.is_of_a_part = part.has_value(), .outcomes = outcomes_of(revised, base, part)};
  Record record = std::move(revised.revision.record);
  const NoteAddresser addresser(base, result.outcomes, readings, revised.instance.plan.now);
  for (Note& note : std::exchange(record.notes, {})) {
    if (!addresser.address(note)) continue;
    // The same edit may be made and put back again, and is then news again.
    if (note.kind == Note::Kind::reply) note.key += std::to_string(record.revision);
    (note.kind == Note::Kind::reply ? result.replies : record.notes).push_back(std::move(note));
  }
  keep_notes_of_the_unread(result.outcomes, base, record);
  record.now = revised.instance.plan.now;
  // With everyone's address, the letterhead also serves the meetings that are planned before the next run of the whole.
  for (const Person& person : revised.instance.people)
    record.letterhead->emails[person.id] = record.letterhead->organizer.email.empty() ? "" : person.email;
  Deliveries deliveries = Deliveries::of(revised.instance);
  deliveries.tells_of_problems = true;
  for (Recipient& recipient : deliveries.recipients)
    recipient.hears_of_problems = addresser.hears_of_problems(recipient.contact.name);
  result.record = DividedRecord::of(std::move(record), std::move(deliveries));
  return result;
}

}  // namespace almanac::service
