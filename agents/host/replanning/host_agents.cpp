#include "agents/host/replanning/host_agents.hpp"

#include "agents/host/replanning/narrowing.hpp"
#include "agents/sealing/boundary/masks.hpp"
#include "agents/synchronizer/result.hpp"
#include "common/runtime/conversions.hpp"
#include "common/runtime/sealing.hpp"
#include "common/support/lists.hpp"

namespace almanac {

void HostAgents::take_secrets(const EpochSecrets& secrets) {
  secrets_ = &secrets;
  whole_.take_secrets(secrets);
}

proto::Findings HostAgents::first_findings() const {
  if (!config_.has_places()) return {};
  HeldPlaces previous(config_);
  proto::Findings findings = findings_of(config_, previous, {});
  findings.add_bases(config_.places().epoch());
  return findings;
}

// A host that has lost its latest results would keep to other places than the rest.
std::optional<proto::Step> HostAgents::first_step(const proto::Findings& findings, std::size_t nodes) {
  const auto agreeing = std::ranges::count(findings.bases(), config_.places().epoch());
  if (!config_.has_places() || config_.synchronizer().opens_all() ||
      config_.synchronizer().claims_size() != config_.synchronizer().meetings_size() ||
      std::cmp_not_equal(agreeing, nodes))
    return std::nullopt;
  return steps_.emplace(config_).first(findings);
}

// Steps need every host, and time.
std::optional<proto::Step> HostAgents::first_mending_step() {
  if (!config_.may_be_mended() || !whole_.absent().empty()) return std::nullopt;
  const proto::Result negotiated = whole_.result(0);
  return negotiated.cut_short() ? std::nullopt : steps_.emplace(config_).mend(negotiated);
}

proto::Step HostAgents::next_step(const std::optional<proto::Findings>& findings) {
  return findings ? steps_->after(*findings) : steps_->after(part_ ? part_->agents.result(0) : proto::Result());
}

void HostAgents::begin(const std::optional<proto::Step>& step) {
  if (!step || step->scope().is_first()) {
    part_.reset();
    places_ = HeldPlaces(config_);
    if (step) findings_ = findings_of(config_, places_, {});
  }
  if (std::exchange(has_negotiated_all_, !step) && step && !step->scope().is_first()) places_.adopt(whole_, config_);
  scope_.reset();
  if (!step) return;
  obey(step->ruling());
  scope_ = step->scope();
  part_.reset();
  if (scope_->open().empty()) return;
  part_ = std::make_unique<Part>(narrowed(config_, places_, *scope_), strategy_,
                                 steps_ ? steps_->schedule().settled_times(*scope_) : StandingTimes());
  if (secrets_ != nullptr) part_->agents.take_secrets(*secrets_);
}

std::vector<AgentFactory::Member> HostAgents::assemble(const Absentees& absent) {
  if (!scope_) return whole_.assemble(absent);
  if (!part_) return {};
  Absentees closed;
  for (const std::uint32_t event : steps_ ? steps_->schedule().all() : Events()) {
    if (!std::ranges::binary_search(scope_->open(), event)) closed.emplace(event);
  }
  return part_->agents.assemble(closed);
}

void HostAgents::obey(const proto::Ruling& ruling) {
  if (ruling.adopts() && part_) places_.adopt(part_->agents, part_->config);
  for (const std::uint32_t event : ruling.dropped()) places_.drop(event);
  if (ruling.adopts()) findings_.Clear();
  for (const proto::Guest& guest : findings_.willing()) {
    const auto is_that_one = [&](const proto::Guest& one) {
      return one.event() == guest.event() && one.person() == guest.person();
    };
    if (std::ranges::any_of(ruling.joined(), is_that_one) && places_[guest.event()].has_start() &&
        !places_.is_booked(guest.person(), guest.event()))
      places_.edit(guest.event()).add_booked(guest.person());
  }
}

proto::Findings HostAgents::answer(const proto::Step& survey) {
  obey(survey.ruling());
  return findings_ = findings_of(config_, places_, survey.survey());
}

void HostAgents::note_places_for_absentees(const proto::Attendance& attendance) {
  const Calendar calendar = calendar_of(config_);
  std::set<std::uint32_t> own;
  for (const proto::OwnerShare& owner : config_.owners()) own.insert(owner.address());
  for (const proto::Attendance::Absence& absence : attendance.absences()) {
    if (!absence.has_start() || !own.contains(absence.person()) || absence.event() >= config_.addresses() ||
        places_[absence.event()].has_start() || !calendar.holds(absence.start(), 1))
      continue;
    places_.edit(absence.event()).set_start(absence.start());
    places_.edit(absence.event()).set_room(absence.room());
    *places_.edit(absence.event()).mutable_further_rooms() = absence.further_rooms();
  }
}

std::vector<std::uint64_t> HostAgents::settle(const proto::Attendance& attendance) {
  if (config_.output().supervisor() != 0) return {};
  scope_ ? obey(attendance.ruling()) : places_.adopt(whole_, config_);
  const proto::Result all = config_.has_synchronizer() ? result(0) : proto::Result();
  for (int meeting = 0; meeting < all.outcomes_size(); ++meeting)
    places_.note(AddressMap::address(MeetingId(meeting)).value, all.outcomes(meeting));
  note_places_for_absentees(attendance);
  note_chances(config_, places_, {attendance.left_out().begin(), attendance.left_out().end()});
  if (!scope_) return {};
  Words words = to_words(figures_ = figures_of(config_, places_));
  if (has_masks(config_) && secrets_ != nullptr)
    add_masks(*secrets_, secrets_->present(), {StreamLabel::Purpose::figures}, words);
  return words;
}

void HostAgents::take_figures(const std::vector<std::uint64_t>& sums) {
  Words words = to_words(figures_);
  for (std::size_t nth = 0; nth < std::min(words.size(), sums.size()); ++nth) words[nth] += sums[nth];
  figures_ = from_words<OwnFigures>(words);
}

proto::Result HostAgents::result(std::uint64_t messages) const {
  if (!scope_) return whole_.result(messages);
  proto::Result result = steps_->result();
  result.set_messages(messages);
  result.set_welfare(std::clamp<Utility>(figures_.welfare, 0, kMostBonusInAll / 4));
  result.set_discomfort(std::clamp(figures_.discomfort, -kMostBonusInAll / 4, kMostBonusInAll / 4));
  if (figures_.distorted == 0) result.set_bonus(std::clamp<Utility>(figures_.bonus, 0, kMostBonusInAll));
  return result;
}

std::optional<MeetingId> HostAgents::cause_of_move(MeetingId id) const {
  const std::uint32_t event = AddressMap::address(id).value;
  if (!scope_ || !steps_->causes().contains(event)) return std::nullopt;
  return AddressMap::meeting(Address(steps_->causes().at(event)));
}

proto::Attendance HostAgents::attendance() const {
  proto::Attendance attendance;
  if (scope_) *attendance.mutable_in_doubt() = steps_->latest_findings().in_doubt();
  const proto::Result all = result(0);
  const Placements placements = solution_of(config_, all).meetings;
  for (int meeting = 0; meeting < all.outcomes_size(); ++meeting) {
    const proto::Outcome& outcome = all.outcomes(meeting);
    const std::uint32_t event = AddressMap::address(MeetingId(meeting)).value;
    if (!outcome.has_start()) attendance.add_left_out(event);
    const proto::MeetingFacts& facts = config_.synchronizer().facts(meeting);
    if (!outcome.has_start() && placements[MeetingId(meeting)].is_due && !facts.has_held() && !facts.has_waits_for() &&
        !is_held_back(MeetingId(meeting)))
      attendance.add_lacking(event);
    for (const std::uint32_t person : outcome.absent()) {
      proto::Attendance::Absence& absence = *attendance.add_absences();
      absence.set_event(event);
      absence.set_person(person);
      if (is_in(person, outcome.members())) continue;
      absence.set_start(outcome.start());
      absence.set_room(outcome.room());
      *absence.mutable_further_rooms() = outcome.further_rooms();
    }
  }
  return attendance;
}

}  // namespace almanac
