#include "launcher/inspect/learned/evidence.hpp"

#include "common/support/lists.hpp"

namespace almanac {

Evidence::Evidence(const Trace& trace, const Instance* instance) : trace_(trace), instance_(instance) {
  for (const proto::TraceHeader* header : trace.headers()) {
    own_.insert(header->agents().begin(), header->agents().end());
    for (const proto::TraceHeader::Meeting& meeting : header->meetings()) {
      meetings_[meeting.address()].length = meeting.length();
      meetings_[meeting.address()].required.insert(meeting.required().begin(), meeting.required().end());
    }
  }
  if (instance == nullptr) return;
  const AddressMap address_map{instance->meetings.size(), instance->people.size()};
  for (const MeetingId id : instance->meetings.ids()) {
    KnownMeeting& known = meetings_[AddressMap::address(id).value];
    known.length = instance->meetings[id].length;
    for (const Attendee& attendee : instance->meetings[id].attendees) {
      if (!attendee.optional) known.required.insert(address_map.address(attendee.person).value);
    }
  }
}

void Evidence::read(const proto::TraceRecord& record, const proto::Message& message) {
  if (message.pass() > 0) return;  // Its starts are in no one week, and the occurrences' own follow.
  if (message.has_preferences()) {
    may_have_decoys_ = may_have_decoys_ || message.preferences().distorted();
    for (const std::uint32_t event : record.to()) {
      for (const Slot start : message.preferences().starts()) note(record.from(), event, start, Source::offers);
    }
  }
  for (const Slot start : message.common_starts().starts())
    note_all(message.common_starts().event(), start, Source::common_starts);
  const proto::Totals& totals = message.totals();
  for (int nth = 0; nth < std::min(totals.events_size(), totals.outcomes_size()); ++nth)
    read_outcome(totals.events(nth), totals.outcomes(nth));
  if (meetings_.contains(record.from())) read_from_event(record.from(), message);
}

void Evidence::read_from_event(std::uint32_t event, const proto::Message& message) {
  const proto::Propose& proposal = message.propose();
  for (const Slot start : proposal.demand().starts()) note_all(event, start, Source::common_starts);
  if (proposal.intent() != proto::Propose::NOTHING) note_all(event, proposal.start(), Source::proposals);
  if (message.has_request()) note_all(event, message.request().start(), Source::proposals);
  if (message.end_round().has_start()) note_all(event, message.end_round().start(), Source::proposals);
  if (message.has_end_round()) invert(event, message.end_round().utility());
  if (message.has_ready()) invert(event, message.ready().top_utility());
  if (message.finish().has_start()) note_all(event, message.finish().start(), Source::schedule);
  if (message.has_outcome()) read_outcome(event, message.outcome());
}

void Evidence::read_outcome(std::uint32_t event, const proto::Outcome& outcome) {
  if (!outcome.has_start()) return;
  note_all(event, outcome.start(), Source::schedule);
  for (const std::uint32_t member : outcome.members()) {
    if (!is_in(member, outcome.absent())) note(member, event, outcome.start(), Source::schedule);
  }
}

void Evidence::invert(std::uint32_t event, Utility utility) {
  if (instance_ == nullptr || event - 1 >= instance_->meetings.size()) return;
  std::optional<UtilityTable>& table = meetings_[event].utilities;
  if (!table) table.emplace(instance_->meetings[AddressMap::meeting(Address(event))]);
  if (const std::optional<Slot> start = table->start_with(utility)) note_all(event, *start, Source::utilities);
}

void Evidence::note_all(std::uint32_t event, Slot start, Source source) {
  const auto meeting = meetings_.find(event);
  if (meeting == meetings_.end()) return;
  for (const std::uint32_t person : meeting->second.required) note(person, event, start, source);
}

void Evidence::note(std::uint32_t person, std::uint32_t event, Slot start, Source source) {
  const auto meeting = meetings_.find(event);
  if (is_own(person) || meeting == meetings_.end()) return;
  const Slot length = meeting->second.length;
  if (length <= 0 || !trace_.calendar().holds(start, length)) return;
  for (Slot slot = start; slot < start + length; ++slot) people_[person][slot].set(static_cast<std::size_t>(source));
}

}  // namespace almanac
