#include "agents/host/calendars/own_calendar.hpp"

#include <algorithm>
#include <map>

#include "agents/representation/busy_slots.hpp"
#include "common/formats/instances/days_json.hpp"
#include "common/formats/instances/offers_json.hpp"
#include "common/formats/json/json_writer.hpp"
#include "common/runtime/conversions.hpp"
#include "common/support/errors.hpp"
#include "common/support/limits.hpp"
#include "common/support/name_index.hpp"

namespace almanac {
namespace {

constexpr int kOwnCalendarVersion = 1;

proto::OwnerShare& owner_named(const JsonField& name, proto::NodeConfig& config) {
  std::vector<std::string> waiting;
  for (proto::OwnerShare& owner : *config.mutable_owners()) {
    if (!owner.awaits_calendar()) continue;
    if (owner.id() == name.name()) return owner;
    waiting.push_back(in_quotes(owner.id()));
  }
  name.fail(
      fmt::format("this host awaits no file from {}. {}", in_quotes(name.name()),
                  waiting.empty() ? "Leave out this --calendar." : "It awaits those of " + listed(waiting) + '.'));
}

std::map<MeetingId, std::vector<Offer>> offers_by_invitation(const JsonField& root, const proto::OwnerShare& owner,
                                                             Slot slots) {
  NameIndex<MeetingId> invitations;
  for (const auto& invitation : owner.invitations()) invitations.intern(invitation.id());
  std::map<MeetingId, std::vector<Offer>> offers;
  if (const auto meetings = root.find("meetings")) {
    meetings->for_each([&](const JsonField& meeting) {
      meeting.allow_keys({"id", "starts", "preferences"});
      const JsonField id = meeting.get("id");
      const auto invitation = invitations.find(id.name());
      if (!invitation) id.fail(invitations.unknown("meeting", id.name()) + " List only those that you are invited to.");
      if (!offers.emplace(*invitation, read_offers(meeting, slots)).second)
        id.fail("this meeting is listed twice. Keep one.");
    });
  }
  for (const MeetingId invitation : invitations.names().ids()) {
    if (offers.contains(invitation)) continue;
    if (!root.find("starts")) {
      root.fail(fmt::format(
          R"(there are no starts for {}. List it under "meetings", or give "starts" and "preferences" for all others.)",
          in_quotes(invitations.names()[invitation])));
    }
    offers[invitation] = read_offers(root, slots);
  }
  return offers;
}

void read_own_calendar(const Path& path, proto::NodeConfig& config) {
  const JsonFile json(path, kOwnCalendarVersion);
  const JsonField& root = json.root;
  root.allow_keys({"version", "person", "busy", "starts", "preferences", "meetings", "workdays", "max_per_day",
                   "buffer", "comfort", "max_per_week", "max_run", "weeks"});
  proto::OwnerShare& owner = owner_named(root.get("person"), config);
  const Calendar calendar = calendar_of(config);
  std::vector<Slot> busy = read_slots(root, "busy", calendar.slots());
  busy.insert(busy.end(), owner.busy().begin(), owner.busy().end());
  std::ranges::sort(busy);
  busy.erase(std::unique(busy.begin(), busy.end()), busy.end());
  if (const WorkingDays days = read_working_days(root, calendar); days != WorkingDays())
    *owner.mutable_days() = to_message(days);
  for (const auto& [position, offers] : offers_by_invitation(root, owner, calendar.slots()))
    set_offers(*owner.mutable_invitations(static_cast<int>(position.value)), offers);
  set_busy_slots(owner, calendar, busy);
  owner.set_awaits_calendar(false);
}

}  // namespace

void read_own_calendars(const std::vector<std::string>& paths, proto::NodeConfig& config) {
  for (const std::string& path : paths) read_own_calendar(path, config);
  for (const proto::OwnerShare& owner : config.owners()) {
    if (!owner.awaits_calendar()) continue;
    throw InputError("the calendar of {} is not in this bundle. Add --calendar FILE; the bundle's README.txt says how.",
                     in_quotes(owner.id()));
  }
}

std::string own_calendar_template(const proto::OwnerShare& owner) {
  JsonWriter json;
  const auto meeting = [&](const proto::OwnerShare::Invitation& invitation) {
    json.begin_object().field("id", invitation.id()).key("starts").tuple().key("preferences").tuple().end_object();
  };
  json.begin_object().field("version", kOwnCalendarVersion).field("person", owner.id()).key("busy").tuple();
  return json.new_line(1).key("meetings").list(owner.invitations(), meeting, 2).end_object().take_line();
}

}  // namespace almanac
