#include "launcher/deployment/host_briefing.hpp"

#include <set>

#include "common/compile/windows.hpp"
#include "common/formats/bundles/bundle_values.hpp"
#include "common/problem/panels.hpp"
#include "common/problem/rules/candidates.hpp"
#include "common/record/invites.hpp"
#include "common/record/uids.hpp"
#include "common/time/zones/zone.hpp"

namespace almanac {
namespace {

class HostBriefer {
 public:
  HostBriefer(const Instance& instance, const IdVector<MeetingId, ReplanBonuses>& bonuses, const AgentConfigs& configs)
      : instance_(instance), bonuses_(bonuses), configs_(configs), address_map_(configs.address_map()) {}

  void brief(proto::NodeConfig& config) const {
    if (config.has_synchronizer()) fill_synchronizer(*config.mutable_synchronizer());
    if (instance_.calendar.dates) *config.mutable_plan() = to_message(instance_.plan);
    if (config.has_plan() && !config.has_synchronizer()) config.mutable_plan()->clear_fixed_dates();
    fill_known_meetings(config);
    for (proto::EventShare& event : *config.mutable_events()) {
      const Meeting& meeting = instance_.meetings[AddressMap::meeting(Address(event.address()))];
      if (!meeting.with_chosen_of.empty()) event.set_awaited_pool(pool_of_the_chosen(meeting));
    }
    if (instance_.calendar.dates) fill_for_later_runs(config);
    for (proto::OwnerShare& owner : *config.mutable_owners()) {
      fill_calendar(owner);
      fill_plan_keys(owner);
    }
    const auto may_have_calendar = [](const auto& owner) { return owner.has_calendar_file() || owner.has_plan_keys(); };
    if (std::ranges::any_of(config.owners(), may_have_calendar)) {
      for (const std::string& uid : own_uids(instance_)) config.add_own_uids(uid);
    }
    if (instance_.previous) fill_previous(config);
  }

 private:
  void fill_synchronizer(proto::SynchronizerShare& share) const {
    share.clear_facts();
    for (const Meeting& meeting : instance_.meetings) {
      proto::MeetingFacts& told = *share.add_facts() = facts(meeting);
      told.clear_owner();
      told.clear_has_a_visitor();
    }
    if (instance_.default_bonus) share.set_default_bonus(*instance_.default_bonus);
  }

  void fill_for_later_runs(proto::NodeConfig& config) const {
    for (proto::EventShare& event : *config.mutable_events()) {
      const ReplanBonuses& own = bonuses_[AddressMap::meeting(Address(event.address()))];
      event.mutable_replan()->set_for_staying(own.for_staying);
      event.mutable_replan()->set_for_a_place(own.for_a_place);
      event.mutable_replan()->set_if_left_out(own.if_left_out);
      event.mutable_replan()->set_for_nearness(own.for_nearness);
    }
    std::set<std::string> named;
    for (const proto::Contact& contact : config.contacts()) named.insert(contact.name());
    for (const Person& person : instance_.people) {
      if (config.has_synchronizer() || named.contains(person.id))
        *config.add_roster() = to_message(PersonMarks::of(person));
    }
  }

  void fill_calendar(proto::OwnerShare& share) const {
    const Address owner(share.address());
    const Person* person = address_map_.is_room(owner) ? nullptr : &instance_.people[address_map_.person(owner)];
    if (const auto& file =
            person != nullptr ? person->calendar_file : instance_.rooms[address_map_.room(owner)].calendar_file) {
      share.mutable_calendar_file()->set_zone(file->zone);
      share.mutable_calendar_file()->set_address(file->address);
    }
    Calendar own = instance_.calendar;
    const std::optional<Zone> zone = person != nullptr && own.dates ? Zone::named(person->zone) : std::nullopt;
    if (!zone) return;
    own.dates = zone->dates_from(own.utc(0), own);
    *share.mutable_own_dates() = to_message(own).dates();
  }

  void fill_plan_keys(proto::OwnerShare& share) const {
    const Address owner(share.address());
    if (instance_.plan_keys.empty() || !address_map_.is_person(owner)) return;
    const auto fill = [](const PlanKeys& keys, google::protobuf::RepeatedPtrField<proto::PlanKeys::Key>& target) {
      for (const auto& [name, texts] : keys) {
        proto::PlanKeys::Key& key = *target.Add();
        key.set_name(name);
        key.mutable_texts()->Assign(texts.begin(), texts.end());
      }
    };
    fill(instance_.plan_keys, *share.mutable_plan_keys()->mutable_usual());
    fill(instance_.people[address_map_.person(owner)].plan_keys, *share.mutable_plan_keys()->mutable_own());
    for (proto::OwnerShare::Invitation& invitation : *share.mutable_invitations()) {
      const Meeting& meeting = instance_.meetings[AddressMap::meeting(Address(invitation.event()))];
      *invitation.mutable_window() = ranges_of(public_window(instance_, meeting));
    }
  }

  proto::MeetingFacts facts(const Meeting& meeting) const {
    proto::MeetingFacts message = facts_of(meeting, instance_.locations[meeting.location]);
    if (meeting.begun) message.set_begun(*meeting.pinned);
    if (meeting.pinned && instance_.plan.follows_edits) message.set_pinned(*meeting.pinned);
    message.set_most_absentees(most_absentees(meeting));
    message.set_skips_if_missed(meeting.skips_if_missed);
    return message;
  }

  // An invitation shows who else is asked, so with dates a host is told that of its own people's meetings.
  void fill_known_meetings(proto::NodeConfig& config) const {
    std::set<Address> own;
    std::set<Address> events;
    for (const proto::OwnerShare& owner : config.owners()) {
      own.emplace(owner.address());
      events.insert(configs_.contacts(Address(owner.address())).begin(),
                    configs_.contacts(Address(owner.address())).end());
    }
    std::set<Address> named = own;
    for (const Address event : events) {
      const Meeting& meeting = instance_.meetings[AddressMap::meeting(event)];
      proto::KnownMeeting& known = *config.add_meetings();
      known.set_event(event.value);
      known.set_id(meeting.id);
      *known.mutable_facts() = facts(meeting);
      for (const Attendee& attendee : meeting.attendees) {
        const Address person = address_map_.address(attendee.person);
        if (!instance_.calendar.dates && !own.contains(person)) continue;
        known.add_attendees(named.insert(person).first->value);
        if (attendee.optional) known.add_optional(person.value);
        if (attendee.pools != 0) known.add_members(person.value);
      }
      for (const RoomId room : possible_rooms(meeting))
        known.add_rooms(named.insert(address_map_.address(room)).first->value);
    }
    for (const Address agent : named) {
      proto::Contact& contact = *config.add_contacts();
      contact.set_address(agent.value);
      if (address_map_.is_room(agent)) {
        contact.set_name(instance_.rooms[address_map_.room(agent)].id);
        contact.set_capacity(instance_.rooms[address_map_.room(agent)].capacity);
      } else {
        contact.set_name(instance_.people[address_map_.person(agent)].id);
        contact.set_email(instance_.people[address_map_.person(agent)].email);
      }
    }
  }

  // The hub is not told who is asked. So that it can tell who has joined, only those still asked count as absent
  // before.
  std::vector<Previous::Entry> places_for_the_hub() const {
    std::set<std::pair<std::string_view, std::string_view>> guests;  // Meeting and person.
    for (const Meeting& meeting : instance_.meetings) {
      const bool has_a_quorum = most_absentees(meeting) > 0;
      for (const Attendee& attendee : meeting.attendees) {
        if (attendee.is_guest() || (has_a_quorum && is_dispensable(attendee)))
          guests.emplace(meeting.id, instance_.people[attendee.person].id);
      }
    }
    std::vector<Previous::Entry> places = instance_.previous->meetings;
    for (Previous::Entry& place : places)
      std::erase_if(place.absent, [&](const std::string& name) { return !guests.contains({place.id, name}); });
    return places;
  }

  // A host is told of the invites that its own people had. The synchronizer is told of all, but not who had them.
  void fill_previous(proto::NodeConfig& config) const {
    std::set<std::string> owners;
    for (const proto::OwnerShare& owner : config.owners()) owners.insert(owner.id());
    std::set<std::string> uids;
    for (const proto::KnownMeeting& meeting : config.meetings()) uids.insert(meeting.facts().uid());
    const auto is_here = [&](const std::string& name) { return owners.contains(name); };
    Previous known{.revision = instance_.previous->revision};
    if (config.has_synchronizer()) known.meetings = places_for_the_hub();
    for (const Invite& invite : instance_.previous->invites) {
      const bool concerns_it = uids.contains(invite.uid) || std::ranges::any_of(invite.attendees, is_here) ||
                               std::ranges::any_of(invite.dropped, is_here);
      if (concerns_it || config.has_synchronizer())
        known.invites.push_back(concerns_it ? invite : without_names(invite));
    }
    *config.mutable_previous_schedule() = to_message(known);
  }

  const Instance& instance_;
  const IdVector<MeetingId, ReplanBonuses>& bonuses_;
  const AgentConfigs& configs_;
  const AddressMap& address_map_;
};

}  // namespace

Problem deployed_problem_of(const Instance& instance) {
  Problem problem = steered_problem_of(instance);
  for (const PersonId id : instance.people.ids()) {
    if (const auto& file = instance.people[id].calendar_file; file && !file->missing) problem.people[id].busy.clear();
  }
  return problem;
}

void brief_host(const Instance& instance, const IdVector<MeetingId, ReplanBonuses>& bonuses,
                const AgentConfigs& configs, proto::NodeConfig& config) {
  HostBriefer(instance, bonuses, configs).brief(config);
}

}  // namespace almanac
