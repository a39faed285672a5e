#include "launcher/inspect/trace/payload.hpp"

#include <fmt/format.h>

#include <set>

#include "common/formats/json/json_writer.hpp"
#include "common/problem/utility.hpp"
#include "common/support/text.hpp"
#include "common/time/time_text.hpp"

namespace almanac {
namespace {

using google::protobuf::FieldDescriptor;
using AnyMessage = google::protobuf::Message;

enum class Meaning { plain, slot, value, agent, token_and_value };

Meaning meaning_of(const FieldDescriptor& field) {
  static const std::set<std::string, std::less<>> values{
      "values",      "bonus",      "top_bonus",     "top_utility", "utility",      "stake",   "stated_bonus",
      "least_bonus", "discomfort", "days",          "day_income",  "day_prices",   "penalty", "keeping_cost",
      "shortfall",   "unit",       "bid",           "total",       "surplus",      "prices",  "importance",
      "heat",        "precedence", "choosing_cost", "bonuses",     "least_placed", "worth"};
  const std::string& name = field.name();
  if (values.contains(name) || field.containing_type() == proto::market::Prices::descriptor()) return Meaning::value;
  if (field.full_name() == "almanac.proto.market.DayCosts.evictions") return Meaning::value;
  if (name == "start" || name == "starts" || name == "busy" || name == "first" || name == "last" ||
      name == "missed_starts" || name == "week_first" || name == "week_end")
    return Meaning::slot;
  if (name == "restaked") return Meaning::token_and_value;
  return name == "room" || name == "event" || name == "events" || name == "absent" || name == "chosen" ||
                 name == "members"
             ? Meaning::agent
             : Meaning::plain;
}

// proto3 leaves out zeros, but a status of "free" and a start at slot 0 say something.
bool is_worth_showing(const AnyMessage& message, const FieldDescriptor& field) {
  const google::protobuf::Reflection& reflection = *message.GetReflection();
  if (field.is_repeated()) return reflection.FieldSize(message, &field) > 0;
  if (reflection.HasField(message, &field)) return true;
  if (field.has_presence()) return false;
  if (const auto* proposal = dynamic_cast<const proto::Propose*>(&message))
    return field.name() == "start" && proposal->intent() != proto::Propose::NOTHING;
  if (const auto* collision = dynamic_cast<const proto::Collision*>(&message))
    return field.name() == "status" && !collision->has_prices();
  return field.name() == "verdict" || field.name() == "accepted" || field.name() == "attends" ||
         (meaning_of(field) == Meaning::slot && !field.name().starts_with("week_")) ||
         field.full_name() == "almanac.proto.market.Block.token";
}

std::vector<const FieldDescriptor*> fields_worth_showing(const AnyMessage& message) {
  std::vector<const FieldDescriptor*> fields;
  for (int i = 0; i < message.GetDescriptor()->field_count(); ++i) {
    if (const FieldDescriptor* field = message.GetDescriptor()->field(i); is_worth_showing(message, *field))
      fields.push_back(field);
  }
  return fields;
}

std::vector<unsigned char> as_bytes(const std::string& text) { return {text.begin(), text.end()}; }

// What the two forms share: which fields are shown, and what their numbers mean.
class PayloadPrinter {
 public:
  explicit PayloadPrinter(const Trace& trace) : trace_(trace) {}
  virtual ~PayloadPrinter() = default;

  void print(const proto::Message& message) {
    is_folded_ = message.pass() > 0;
    const FieldDescriptor* body = proto::Message::descriptor()->FindFieldByNumber(message.body_case());

    if (body != nullptr) print_fields(proto::Message::GetReflection()->GetMessage(message, body), false);
  }

 protected:
  virtual void print_fields(const AnyMessage& message, bool in_list) = 0;
  virtual void print_word(const std::string& word) = 0;
  virtual void print_truth(bool truth, const FieldDescriptor& field) = 0;
  virtual void print_real(double number) = 0;
  virtual void print_number(std::int64_t number, Meaning meaning) = 0;

  const Trace& trace() const { return trace_; }
  // Whether the message's slots are positions in the cycle of a pass.
  bool is_folded() const { return is_folded_; }

  // `index` is -1 for a field that is no list.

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
      case FieldDescriptor::CPPTYPE_BOOL:
        return print_truth(get(&Reflection::GetBool, &Reflection::GetRepeatedBool), field);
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
      case FieldDescriptor::CPPTYPE_STRING:
        // With a seed, the hub could undo the secret order, and people share what this prints.
        return print_word(
            field.name() == "seed"
                ? "secret"
                : fmt::format("{:02x}",
                              fmt::join(as_bytes(get(&Reflection::GetString, &Reflection::GetRepeatedString)), "")));
      default:
        return print_word(field.type_name());
    }
  }

 private:
  void print_whole(std::int64_t number, const FieldDescriptor& field, int index) {
    const Meaning meaning = meaning_of(field);
    if (meaning == Meaning::value || (meaning == Meaning::token_and_value && index % 2 == 1))
      return print_real(to_real(number));
    if (meaning == Meaning::agent) return print_word(trace_.name(static_cast<std::uint32_t>(number)));
    print_number(number, meaning);
  }

  const Trace& trace_;
  bool is_folded_ = false;
};

class TextPayload final : public PayloadPrinter {
 public:
  using PayloadPrinter::PayloadPrinter;

  std::string text;

 private:
  void print_fields(const AnyMessage& message, bool in_list) override {
    if (in_list) text += '(';
    const std::size_t empty = text.size();
    for (const FieldDescriptor* field : fields_worth_showing(message)) {
      if (text.size() > empty) text += ' ';
      print_field(message, *field);
    }
    if (in_list) text += ')';
  }

  void print_field(const AnyMessage& message, const FieldDescriptor& field) {
    constexpr int kMostShown = 4;
    const bool speaks_for_itself =
        !field.is_repeated() &&
        (field.message_type() != nullptr || field.type() == FieldDescriptor::TYPE_BOOL || field.name() == "start" ||
         (field.enum_type() != nullptr && field.file() == proto::Message::descriptor()->file()));
    if (!speaks_for_itself) text += field.name() + '=';
    if (field.name() == "then") text += "then: ";
    if (!field.is_repeated()) return print_value(message, field, -1);
    const int count = message.GetReflection()->FieldSize(message, &field);
    text += '[';
    for (int i = 0; i < std::min(count, kMostShown); ++i) {
      if (i > 0) text += ", ";
      print_value(message, field, i);
    }
    if (count > kMostShown) text += fmt::format(" and {} more", count - kMostShown);
    text += ']';
  }

  void print_word(const std::string& word) override { text += printable(word); }
  void print_truth(bool truth, const FieldDescriptor& field) override { text += (truth ? "" : "not ") + field.name(); }
  void print_real(double number) override { text += fmt::format("{:.4g}", number); }
  void print_number(std::int64_t number, Meaning meaning) override {
    const Calendar cycle{
        static_cast<int>(std::clamp<std::int64_t>(number / trace().calendar().slots_per_day + 1, 1, 366)),
        trace().calendar().slots_per_day};
    const Calendar& calendar = is_folded() ? cycle : trace().calendar();
    text += meaning == Meaning::slot
                ? moment_text(calendar, static_cast<Slot>(std::clamp<std::int64_t>(number, 0, calendar.slots() - 1)))
                : fmt::to_string(number);
  }
};

class JsonPayload final : public PayloadPrinter {
 public:
  using PayloadPrinter::PayloadPrinter;

  JsonWriter json{JsonWriter::Spacing::compact};

 private:
  void print_fields(const AnyMessage& message, bool /*in_list*/) override {
    json.begin_object();
    for (const FieldDescriptor* field : fields_worth_showing(message)) {
      json.key(field->name());
      if (field->is_repeated()) {
        json.begin_list();
        for (int i = 0; i < message.GetReflection()->FieldSize(message, field); ++i) print_value(message, *field, i);
        json.end_list();
      } else {
        print_value(message, *field, -1);
      }
    }
    json.end_object();
  }

  void print_word(const std::string& word) override { json.value(word); }
  void print_truth(bool truth, const FieldDescriptor& /*field*/) override { json.value(truth); }
  void print_real(double number) override {
    std::isfinite(number) ? json.value(number) : json.value(fmt::to_string(number));
  }
  void print_number(std::int64_t number, Meaning /*meaning*/) override { json.value(number); }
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
  TextPayload payload(trace);
  payload.print(message);
  return std::string(
      trimmed(message.pass() > 0 ? fmt::format("(pass {}) {}", message.pass(), payload.text) : payload.text));
}

std::string payload_json(const proto::Message& message, const Trace& trace) {
  JsonPayload payload(trace);
  payload.print(message);
  return message.body_case() == proto::Message::BODY_NOT_SET ? payload.json.begin_object().end_object().take()
                                                             : payload.json.take();
}

}  // namespace almanac
