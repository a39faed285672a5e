#include "common/formats/bundles/config_file.hpp"

#include <google/protobuf/util/json_util.h>

#include <algorithm>
#include <set>

#include "common/formats/bundles/bundle_values.hpp"
#include "common/formats/json/json_field.hpp"
#include "common/formats/schedules/record_json.hpp"
#include "common/problem/bonuses.hpp"
#include "common/runtime/address.hpp"
#include "common/runtime/keys.hpp"
#include "common/runtime/sealing_check.hpp"
#include "common/support/errors.hpp"
#include "common/support/limits.hpp"
#include "common/support/lists.hpp"
#include "common/support/text.hpp"
#include "common/time/cycle.hpp"

namespace almanac {
namespace {

constexpr const char* kRewrite = "Write it again with `launcher deploy`.";

template <class Items, class Key>
bool ascending(const Items& items, Key key) {
  return std::adjacent_find(items.begin(), items.end(),
                            [&](const auto& a, const auto& b) { return key(a) >= key(b); }) == items.end();
}

// People edit these files, and the agents index by what is in them.
class ConfigCheck {
 public:
  ConfigCheck(const proto::NodeConfig& config, std::string name) : config_(config), name_(std::move(name)) {}

  void run() const {
    const Calendar calendar = calendar_of(config_);
    require(is_sound(config_.calendar()), "calendar");
    require(config_.version() == kConfigVersion, "version");
    require(config_.addresses() > 0 && config_.addresses() <= 8 * limits::kListItems + 2, "addresses");
    require(config_.has_synchronizer() == (config_.node() == 0), "synchronizer");
    const auto& names = config_.synchronizer();
    require(!config_.has_synchronizer() ||
                1 + names.meetings_size() + names.people_size() + names.rooms_size() + names.orders_size() ==
                    static_cast<int>(config_.settings().sealed() ? config_.sealing().first_delegate()
                                                                 : config_.addresses()),
            "synchronizer");
    for (const proto::SynchronizerShare::Follower& follower : names.followers())
      require(std::cmp_less(std::max(follower.earlier(), follower.later()), names.meetings_size()), "followers");
    require(names.facts_size() == names.meetings_size() &&
                (calendar.dates || std::ranges::none_of(names.facts(), &proto::MeetingFacts::has_series)),
            "synchronizer.facts");
    require(are_sound(config_.places(), config_), "places");
    require(std::ranges::all_of(names.facts(), [](const auto& facts) { return is_believable(facts.notice()); }),
            "synchronizer.facts");
    check_claims(names);
    check_network(config_.network());
    check_known_meetings(calendar);
    for (const proto::EventShare& event : config_.events()) check_event(event);
    for (const proto::Pass& pass : config_.passes()) check_pass(pass, calendar);
    require(ascending(config_.passes(), [](const auto& pass) { return pass.number(); }), "passes");
    for (const proto::OwnerShare& owner : config_.owners()) check_owner(owner, calendar);
    for (const proto::OwnerShare& order : config_.orders()) {
      check_owner(order, calendar);
      require(order.has_gap() && is_gap(order.gap()), "orders.gap");
    }
    if (const std::optional<std::string> fault = fault_in_sealing(config_))
      throw InputError("{}: this bundle would not keep a sealed run's promise: {}. {}", name_, *fault, kRewrite);
  }

 private:
  void require(bool sound, std::string_view field) const {
    if (!sound) throw InputError("{}: \"{}\" is missing, out of range or out of order. {}", name_, field, kRewrite);
  }
  bool known(std::uint32_t address) const { return address < config_.addresses(); }
  static bool is_length(Slot slots) { return slots > 0 && slots <= limits::kSlots; }

  static bool is_gap(const proto::OwnerShare::Gap& gap) {
    return std::min(gap.least(), gap.most()) >= 0 && std::max(gap.least(), gap.most()) <= limits::kSlots;
  }

  void check_claims(const proto::SynchronizerShare& hub) const {
    require((hub.claims().empty() && !(config_.may_be_mended() && config_.has_synchronizer())) ||
                (hub.claims_size() == hub.meetings_size() && hub.capacities_size() == hub.rooms_size() &&
                 hub.order_terms_size() == hub.orders_size()),
            "claims");
    for (const proto::SynchronizerShare::Claim& claim : hub.claims()) {
      for (const std::uint32_t event : claim.with_chosen_of())
        require(event > 0 && std::cmp_less_equal(event, hub.meetings_size()), "claims");
    }
    for (const proto::SynchronizerShare::Order& order : hub.order_terms())
      require(std::cmp_less(std::max(order.earlier(), order.later()), hub.meetings_size()) && is_gap(order.gap()),
              "order_terms");
  }

  void check_network(const proto::Network& network) const {
    require(network.timeout_seconds() > 0 && network.timeout_seconds() < 1e9, "network.timeout_seconds");
    require(ascending(network.peers(), [](const auto& peer) { return peer.node(); }), "network.peers");
    require(config_.node() == 0 || (!network.peers().empty() && network.peers(0).node() == 0), "network.peers");
    const bool needs_keys = network.encrypted() || network.agrees_keys();
    require(!needs_keys || decode_key(network.public_key()), "network.public_key");
    for (const auto& peer : network.peers()) {
      require(!needs_keys || decode_key(peer.public_key()), "network.peers.public_key");
      require(!peer.relayed() || (network.agrees_keys() && peer.node() != 0 && config_.node() != 0),
              "network.peers.relayed");
      for (const std::uint32_t agent : peer.agents()) require(known(agent), "network.peers.agents");
    }
  }

  void check_known_meetings(const Calendar& calendar) const {
    const proto::Plan& plan = config_.plan();
    for (const Seconds time : {plan.ends(), plan.notice(), plan.now()}) require(is_believable(time), "plan");
    for (const auto& change : plan.clock_changes())
      require(is_believable(change.at()) && change.offset() > -kDay && change.offset() < kDay, "plan");
    std::set<std::uint32_t> contacts;
    for (const proto::Contact& contact : config_.contacts()) contacts.insert(contact.address());
    std::map<std::uint32_t, std::string> ids;
    for (const proto::KnownMeeting& meeting : config_.meetings()) {
      const proto::MeetingFacts& facts = meeting.facts();
      require(is_believable(facts.held()) && is_believable(facts.waits_for()) && is_believable(facts.notice()) &&
                  calendar.holds(facts.pinned(), 1) && (!facts.has_series() || calendar.dates) &&
                  (!facts.has_begun() || calendar.holds(facts.begun(), facts.length())),
              "meetings.facts");
      for (const std::uint32_t attendee : meeting.attendees())
        require(contacts.contains(attendee), "meetings.attendees");
      ids[meeting.event()] = meeting.id();
    }
    if (config_.output().supervisor() != 0) return;
    require(ascending(config_.meetings(), [](const auto& meeting) { return meeting.event(); }), "meetings");
    for (const proto::OwnerShare& owner : config_.owners()) {
      for (const auto& invitation : owner.invitations())
        require(ids.contains(invitation.event()) && ids[invitation.event()] == invitation.id(), "meetings");
    }
  }

  void check_pass(const proto::Pass& pass, const Calendar& calendar) const {
    const std::optional<Recurrence> cycle = recurrence_of(pass.cycle());
    require(pass.number() > 0 && cycle && calendar.dates && calendar.slots_per_day <= limits::kSlotsPerDay, "passes");
    require(ascending(pass.entries(), [](const auto& entry) { return entry.event(); }), "passes.entries");
    const auto is_event = [&](std::uint32_t address) {
      return address > 0 && known(address) &&
             (!config_.has_synchronizer() || address <= config_.synchronizer().meetings().size() + 0U);
    };
    for (const proto::Pass::Entry& entry : pass.entries()) {
      require(is_event(entry.event()) && Cycle(calendar, cycle->repeat).folded().holds(entry.previous(), 1) &&
                  entry.for_an_exception() >= 0 &&
                  entry.for_an_exception() <= entry.for_a_place() / (entry.occurrences_size() + 1) &&
                  entry.for_a_place() <= kMostBonus / 2,
              "passes.entries");
      for (const proto::Pass::Occurrence& one : entry.occurrences())
        require(is_event(one.event()) && is_believable(one.period() * kDay) && one.first() >= 0 &&
                    one.first() <= one.end() && one.end() <= calendar.slots(),
                "passes.entries.occurrences");
    }
  }

  void check_event(const proto::EventShare& event) const {
    require(known(event.address()) && is_length(event.length()) && event.for_an_exception() == 0, "events");
    require(ascending(event.dead_ends(), std::identity{}), "events.dead_ends");
    require(ascending(event.parties(), [](const auto& party) { return party.address(); }), "events.parties");
    for (const Utility bonus : {event.for_staying(), event.for_a_place(), event.stated_bonus(), event.precedence(),
                                event.lead_worth(), event.replan().for_staying(), event.replan().for_a_place(),
                                event.replan().if_left_out(), event.for_nearness(), event.replan().for_nearness()})
      require(bonus >= 0 && bonus <= kMostBonus, "events");
    require(event.seats().size() <= static_cast<int>(limits::kPools), "events.seats");
    for (const int seats : event.seats()) require(seats >= 0 && seats <= event.parties_size(), "events.seats");
    require(!event.has_awaited_pool() || std::cmp_less(event.awaited_pool() + 1ULL, event.seats_size()),
            "events.awaited_pool");
    for (const auto& party : event.parties())
      require(known(party.address()) && party.pools() < 1U << static_cast<unsigned>(event.seats_size()),
              "events.parties");
  }

  void check_owner(const proto::OwnerShare& owner, const Calendar& calendar) const {
    require(known(owner.address()) && ascending(owner.busy(), std::identity{}), "owners");
    require(ascending(owner.invitations(), [](const auto& invitation) { return invitation.event(); }),
            "owners.invitations");
    require(!days_of(owner).fault(calendar), "owners.days");
    require(!owner.has_plan_keys() || calendar.dates, "owners.plan_keys");
    for (const auto& trip : owner.travel()) require(trip.slots() == 0 || is_length(trip.slots()), "owners.travel");
    for (const auto& invitation : owner.invitations()) {
      require(known(invitation.event()) && is_length(invitation.length()) && calendar.holds(invitation.expected(), 1),
              "owners.invitations");
      require(invitation.starts_size() == invitation.values_size() && ascending(invitation.starts(), std::identity{}),
              "owners.invitations.starts");
      for (const Slot start : invitation.starts())
        require(calendar.holds(start, invitation.length()), "owners.invitations.starts");
      require(are_ranges_of_starts(invitation.window(), invitation.length(), calendar), "owners.invitations.window");
    }
  }

  const proto::NodeConfig& config_;
  std::string name_;
};

// Version 1 described a meeting once for each of its attendees on the host, and named no others.
void gather_meetings(proto::NodeConfig& config) {
  std::map<std::uint32_t, proto::KnownMeeting> meetings;
  std::map<std::uint32_t, proto::Contact> contacts;
  for (const proto::OwnerShare& owner : config.owners()) {
    contacts[owner.address()].set_name(owner.id());
    contacts[owner.address()].set_email(owner.calendar_file().address());
    for (const proto::OwnerShare::Invitation& invitation : owner.invitations()) {
      proto::KnownMeeting& meeting = meetings[invitation.event()];
      meeting.set_event(invitation.event());
      meeting.set_id(invitation.id());
      meeting.mutable_facts()->MergeFrom(invitation.facts());
      meeting.mutable_facts()->set_length(invitation.length());
      if (invitation.role() != proto::ROOM) meeting.add_attendees(owner.address());
      if (invitation.role() == proto::OPTIONAL) meeting.add_optional(owner.address());
      for (const proto::OwnerShare::Room& room : invitation.rooms()) {
        contacts[room.address()].set_name(room.id());
        contacts[room.address()].set_capacity(config.owners_size());  // Enough for all who can be known to come.
        if (!is_in(room.address(), meeting.rooms())) meeting.add_rooms(room.address());
      }
    }
  }
  for (const auto& entry : meetings) *config.add_meetings() = entry.second;
  for (const auto& [address, contact] : contacts) (*config.add_contacts() = contact).set_address(address);
}

void migrate_from_version_1(proto::NodeConfig& config, const std::string& name) {
  config.set_version(2);
  gather_meetings(config);
  // It fixed no time, and the clock played no part in it.
  if (config.calendar().has_dates())
    config.mutable_plan()->set_now(std::min<Seconds>(std::time(nullptr), config.calendar().dates().origin()));
  if (config.previous().empty()) return;
  *config.mutable_previous_schedule() =
      to_message(previous_on(calendar_of(config), parse_record({name + ", in \"previous\"", config.previous()})));
  config.clear_previous();
}

void parse_json_config(const SourceText& source, proto::NodeConfig& config) {
  const JsonNode tree = parse_json(source);  // For errors with a line, which protobuf's reader does not give.
  JsonField(source, tree).get("version").check_version(kConfigVersion);
  const auto status = google::protobuf::util::JsonStringToMessage(source.text, &config);
  if (!status.ok()) throw InputError("{}: {} {}", source.name, printable(std::string(status.message())), kRewrite);
}

}  // namespace

proto::NodeConfig read_config(const Path& path) {
  constexpr char kVersionTag = 0x08;  // The first byte of the binary form.
  std::string bytes = read_file(path, limits::kFileBytes);
  proto::NodeConfig config;
  if (!bytes.starts_with(kVersionTag)) {
    parse_json_config(decode_source(shown(path), std::move(bytes)), config);
  } else if (!config.ParseFromString(bytes)) {
    throw InputError("{}: this is not an agent's configuration. {}", shown(path), kRewrite);
  }
  if (config.version() == 1 && is_sound(config.calendar())) migrate_from_version_1(config, shown(path));
  ConfigCheck(config, shown(path)).run();
  return config;
}

bool are_sound(const proto::Places& places, const proto::NodeConfig& config) {
  const Calendar calendar = calendar_of(config);
  const proto::SynchronizerShare& hub = config.synchronizer();
  const AddressMap addresses{static_cast<std::size_t>(hub.meetings_size()), static_cast<std::size_t>(hub.people_size()),
                             static_cast<std::size_t>(hub.rooms_size())};
  const auto is_person = [&](std::uint32_t address) { return addresses.is_person(Address(address)); };
  const auto is_room = [&](std::uint32_t address) { return addresses.is_room(Address(address)); };
  return std::ranges::all_of(places.places(), [&](const proto::Places::Place& place) {
    if (!calendar.holds(place.start(), 1) || place.standing() < 0 || place.standing() > limits::kSlots) return false;
    return !config.has_synchronizer() ||
           (addresses.is_meeting(Address(place.event())) && (place.room() == 0 || is_room(place.room())) &&
            std::ranges::all_of(place.further_rooms(), is_room) && std::ranges::all_of(place.absent(), is_person) &&
            std::ranges::all_of(place.excused(), is_person) && std::ranges::all_of(place.members(), is_person));
  });
}

std::string to_json(const google::protobuf::Message& config) {
  google::protobuf::util::JsonPrintOptions options;
  options.add_whitespace = true;
  options.preserve_proto_field_names = true;
  std::string json;
  const auto status = google::protobuf::util::MessageToJsonString(config, &json, options);
  if (!status.ok()) throw RunError("cannot write a configuration: {}", std::string(status.message()));
  return json;
}

}  // namespace almanac
