#pragma once

#include <cstdint>
#include <span>

namespace almanac::test {

// Runs a small negotiation between two nodes, and tampers with one message, packet or frame as the bytes say.
// Returns whether every agenda is still valid. The fuzzer and a seeded test both call this.
//
// The bytes: strategy, instance, two for when to strike, how to strike, as whom; then protobuf to strike with.
bool survives_hostile_input(std::span<const std::uint8_t> bytes);

constexpr std::size_t kHostileHeader = 6;

}  // namespace almanac::test
