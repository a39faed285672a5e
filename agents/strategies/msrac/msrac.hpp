#pragma once

#include "agents/strategies/strategy.hpp"

// After MSRAC (BenHassine and Ho, 2007): events ask for starts whenever they like, and a more important meeting evicts
// a lesser one. Each works down its list only once, so the negotiation ends.
namespace almanac {

Strategy msrac_strategy();

std::unique_ptr<EventSide> make_msrac_event(const EventBrief& brief);
std::unique_ptr<OwnerSide> make_msrac_owner(const OwnerBrief& brief);
std::unique_ptr<Conductor> make_msrac_conductor(const ConductorBrief& brief);

}  // namespace almanac
