#include "launcher/inspect/trace/payload.hpp"

#include <fmt/format.h>

#include <set>

#include "common/display/time_text.hpp"
#include "common/formats/json_tree.hpp"
#include "common/model/utility.hpp"
#include "common/support/text.hpp"

namespace almanac {
namespace {

using google::protobuf::FieldDescriptor;
using AnyMessage = google::protobuf::Message;

enum class Meaning { plain, slot, value, agent, token_and_value };

Meaning meaning_of(const FieldDescriptor& field) {
  static const std::set<std::string, std::less<>> values{"values",  "bonus",  "top_bonus",  "top_utility",
                                                         "utility", "stake",  "bid",        "total",
                                                         "surplus", "prices", "importance", "heat"};
  const std::string& name = field.name();
  if (values.contains(name) || field.containing_type() == proto::market::Prices::descriptor()) return Meaning::value;
  if (name == "start" || name == "starts" || name == "busy" || name == "first" || name == "last") return Meaning::slot;
  if (name == "restaked") return Meaning::token_and_value;
  return name == "room" || name == "absent" ? Meaning::agent : Meaning::plain;
}

// proto3 leaves out zeros, but a status of "free" and a start at slot 0 say something.
bool is_worth_showing(const AnyMessage& message, const FieldDescriptor& field) {
  const google::protobuf::Reflection& reflection = *message.GetReflection();
  if (field.is_repeated()) return reflection.FieldSize(message, &field) > 0;
  if (reflection.HasField(message, &field)) return true;
  if (field.has_presence()) return false;
  if (const auto* proposal = dynamic_cast<const proto::Propose*>(&message))
    return field.name() == "start" && proposal->intent() != proto::Propose::NOTHING;
  if (const auto* collision = dynamic_cast<const proto::Collision*>(&message)) return !collision->has_prices();
  return field.name() == "verdict" || field.name() == "accepted" || field.name() == "attends" ||
         meaning_of(field) == Meaning::slot || field.full_name() == "almanac.proto.market.Block.token";
}

class PayloadPrinter {
 public:
  PayloadPrinter(const Trace& trace, bool json) : trace_(trace), json_(json) {}

  std::string print(const proto::Message& message) {
    const FieldDescriptor* body = proto::Message::descriptor()->FindFieldByNumber(message.body_case());
    if (body == nullptr) return json_ ? "{}" : "";
    print_fields(proto::Message::GetReflection()->GetMessage(message, body), false);
    return std::move(text_);
  }

 private:
  void print_fields(const AnyMessage& message, bool bracketed) {
    if (json_ || bracketed) text_ += json_ ? '{' : '(';
    const std::size_t empty = text_.size();
    for (int i = 0; i < message.GetDescriptor()->field_count(); ++i) {
      const FieldDescriptor& field = *message.GetDescriptor()->field(i);
      if (!is_worth_showing(message, field)) continue;
      if (text_.size() > empty) text_ += json_ ? ',' : ' ';
      print_field(message, field);
    }
    if (json_ || bracketed) text_ += json_ ? '}' : ')';
  }

  void print_field(const AnyMessage& message, const FieldDescriptor& field) {
    constexpr int kMostShown = 4;
    const bool speaks_for_itself =
        !field.is_repeated() &&
        (field.message_type() != nullptr || field.type() == FieldDescriptor::TYPE_BOOL || field.name() == "start" ||
         (field.enum_type() != nullptr && field.file() == proto::Message::descriptor()->file()));
    if (json_) text_ += '"' + field.name() + "\":";
    if (!json_ && !speaks_for_itself) text_ += field.name() + '=';
    if (!field.is_repeated()) return print_value(message, field, -1);
    const int count = message.GetReflection()->FieldSize(message, &field);
    text_ += '[';
    for (int i = 0; i < (json_ ? count : std::min(count, kMostShown)); ++i) {
      if (i > 0) text_ += json_ ? "," : ", ";
      print_value(message, field, i);
    }
    if (!json_ && count > kMostShown) text_ += fmt::format(" and {} more", count - kMostShown);
    text_ += ']';
  }

  void print_value(const AnyMessage& message, const FieldDescriptor& field, int index) {
    using Reflection = google::protobuf::Reflection;
    const Reflection& reflection = *message.GetReflection();
    const auto get = [&](auto single, auto repeated) {
      return index < 0 ? (reflection.*single)(message, &field) : (reflection.*repeated)(message, &field, index);
    };
    switch (field.cpp_type()) {
      case FieldDescriptor::CPPTYPE_MESSAGE:
        return print_fields(
            index < 0 ? reflection.GetMessage(message, &field) : reflection.GetRepeatedMessage(message, &field, index),
            index >= 0);
      case FieldDescriptor::CPPTYPE_ENUM:
        return print_word(lower_case(get(&Reflection::GetEnum, &Reflection::GetRepeatedEnum)->name()));
      case FieldDescriptor::CPPTYPE_BOOL: {
        const bool value = get(&Reflection::GetBool, &Reflection::GetRepeatedBool);
        text_ += json_ ? fmt::to_string(value) : (value ? "" : "not ") + field.name();
        return;
      }
      case FieldDescriptor::CPPTYPE_DOUBLE:
        return print_real(get(&Reflection::GetDouble, &Reflection::GetRepeatedDouble) /
                          (meaning_of(field) == Meaning::value ? kFullPreference : 1));
      case FieldDescriptor::CPPTYPE_INT32:
        return print_whole(get(&Reflection::GetInt32, &Reflection::GetRepeatedInt32), field, index);
      case FieldDescriptor::CPPTYPE_UINT32:
        return print_whole(get(&Reflection::GetUInt32, &Reflection::GetRepeatedUInt32), field, index);
      case FieldDescriptor::CPPTYPE_INT64:
        return print_whole(get(&Reflection::GetInt64, &Reflection::GetRepeatedInt64), field, index);
      case FieldDescriptor::CPPTYPE_UINT64:
        return print_whole(static_cast<std::int64_t>(get(&Reflection::GetUInt64, &Reflection::GetRepeatedUInt64)),
                           field, index);
      default:
        return print_word(field.type_name());
    }
  }

  void print_whole(std::int64_t number, const FieldDescriptor& field, int index) {
    const Meaning meaning = meaning_of(field);
    if (meaning == Meaning::value || (meaning == Meaning::token_and_value && index % 2 == 1))
      return print_real(to_real(number));
    if (meaning == Meaning::agent) return print_word(trace_.name(static_cast<std::uint32_t>(number)));
    const bool is_time = !json_ && meaning == Meaning::slot;
    text_ += is_time
                 ? moment_text(trace_.calendar(),
                               static_cast<Slot>(std::clamp<std::int64_t>(number, 0, trace_.calendar().slots() - 1)))
                 : fmt::to_string(number);
  }

  void print_real(double number) {
    if (!std::isfinite(number)) return print_word(fmt::to_string(number));
    text_ += json_ ? fmt::to_string(number) : fmt::format("{:.4g}", number);
  }
  void print_word(const std::string& word) { text_ += json_ ? json_string(word) : printable(word); }

  const Trace& trace_;
  bool json_;
  std::string text_;
};

}  // namespace

const std::string& type_name(std::uint32_t type) {
  static const std::string unknown = "unknown";
  const FieldDescriptor* field = proto::Message::descriptor()->FindFieldByNumber(static_cast<int>(type));
  return field == nullptr ? unknown : field->name();
}

std::vector<std::string> type_names() {
  const google::protobuf::OneofDescriptor& body = *proto::Message::descriptor()->oneof_decl(0);
  std::vector<std::string> names(body.field_count());
  for (int i = 0; i < body.field_count(); ++i) names[i] = body.field(i)->name();
  return names;
}

std::string payload_text(const proto::Message& message, const Trace& trace) {
  return std::string(trimmed(PayloadPrinter(trace, false).print(message)));
}

std::string payload_json(const proto::Message& message, const Trace& trace) {
  return PayloadPrinter(trace, true).print(message);
}

}  // namespace almanac
