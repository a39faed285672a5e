#include <gtest/gtest.h>

#include <array>
#include <cmath>

#include "common/support/random.hpp"
#include "proto/negotiation.pb.h"
#include "tests/support/hostile_run.hpp"
#include "tests/support/instances.hpp"

namespace almanac::test {
namespace {

using google::protobuf::FieldDescriptor;

void set_awkward_value(google::protobuf::Message& message, const FieldDescriptor* field, Random& random) {
  constexpr std::array<std::int64_t, 12> kAwkward{0,         1,         2,         3,        4, 7, -1, 1'000'000'000,
                                                  INT32_MAX, INT32_MIN, INT64_MAX, INT64_MIN};
  const std::int64_t value = kAwkward.at(random.below(kAwkward.size()));
  using Reflection = google::protobuf::Reflection;
  const auto put = [&](auto set, auto add, auto typed) {
    (message.GetReflection()->*(field->is_repeated() ? add : set))(&message, field, typed);
  };
  switch (field->cpp_type()) {
    case FieldDescriptor::CPPTYPE_INT32:
      return put(&Reflection::SetInt32, &Reflection::AddInt32, static_cast<std::int32_t>(value));
    case FieldDescriptor::CPPTYPE_UINT32:
      return put(&Reflection::SetUInt32, &Reflection::AddUInt32, static_cast<std::uint32_t>(value));
    case FieldDescriptor::CPPTYPE_INT64:
      return put(&Reflection::SetInt64, &Reflection::AddInt64, value);
    case FieldDescriptor::CPPTYPE_UINT64:
      return put(&Reflection::SetUInt64, &Reflection::AddUInt64, static_cast<std::uint64_t>(value));
    case FieldDescriptor::CPPTYPE_DOUBLE:
      return put(&Reflection::SetDouble, &Reflection::AddDouble, value == 7 ? NAN : static_cast<double>(value));
    case FieldDescriptor::CPPTYPE_ENUM:
      return put(&Reflection::SetEnumValue, &Reflection::AddEnumValue, static_cast<int>(value));
    case FieldDescriptor::CPPTYPE_STRING:
      return message.GetReflection()->SetString(&message, field, std::string(random.below(40), '\xff'));
    default:
      return put(&Reflection::SetBool, &Reflection::AddBool, true);
  }
}

void scribble(google::protobuf::Message& message, Random& random) {
  const google::protobuf::Descriptor& type = *message.GetDescriptor();
  for (int left = type.field_count() == 0 ? 0 : random.between(1, 3); left > 0; --left) {
    const FieldDescriptor* field = type.field(random.between(0, type.field_count() - 1));
    if (field->cpp_type() != FieldDescriptor::CPPTYPE_MESSAGE) {
      set_awkward_value(message, field, random);
    } else if (field->is_repeated()) {
      scribble(*message.GetReflection()->AddMessage(&message, field), random);
    } else {
      scribble(*message.GetReflection()->MutableMessage(&message, field), random);
    }
  }
}

TEST(HostilePeer, CorruptsNoCalendar) {
  for (const std::uint64_t seed : seeds(8000)) {
    Random random(seed);
    std::vector<std::uint8_t> bytes(kHostileHeader);
    for (std::uint8_t& byte : bytes) byte = static_cast<std::uint8_t>(random());
    if (random.chance(0.7)) bytes[4] %= 2;  // Mostly at the agents.
    proto::Message message;
    scribble(message, random);
    for (const char byte : message.SerializeAsString()) bytes.push_back(byte);
    ASSERT_TRUE(survives_hostile_input(bytes)) << replay(seed);
  }
}

}  // namespace
}  // namespace almanac::test
