#include "agents/representation/busy_slots.hpp"

#include "common/problem/rules/owner_rules.hpp"
#include "common/runtime/conversions.hpp"

namespace almanac {

void set_busy_slots(proto::OwnerShare& owner, const Calendar& calendar, const std::vector<Slot>& busy) {
  owner.mutable_busy()->Assign(busy.begin(), busy.end());
  const WorkingDays days = days_of(owner);
  for (proto::OwnerShare::Invitation& invitation : *owner.mutable_invitations())
    set_offers(invitation,
               OwnerRules::of_person(calendar, busy, {}, days).open_offers(offers_of(invitation), invitation.length()));
}

}  // namespace almanac
