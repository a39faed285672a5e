#pragma once

#include "common/problem/rules/owner_rules.hpp"
#include "common/problem/rules/workday.hpp"
#include "launcher/engine/central/binary_program.hpp"

namespace almanac {

// Adds people's limits and wishes for their days to a 0/1 program. Each shortcoming of a day becomes a column with a
// negative gain, and rows that force it to 1 when the bookings have that shortcoming.
class DayRows {
 public:
  struct Booking {
    int column;
    SlotRange slots;
  };

  explicit DayRows(BinaryProgram& program) : program_(program) {}

  void add_person(const OwnerRules& rules, std::span<const Booking> bookings);

  // For the bookings for which a person would be chosen, of which at most `most` slots can be made.
  void add_chosen_time(const Comfort& comfort, std::span<const Booking> bookings, Slot most);
  // What is to be added to the program's objective to make it the score.
  double constant() const { return constant_; }

  // Sets the columns that were added here, given all the others.
  void complete(std::vector<char>& chosen) const;

 private:
  // A weighted sum of columns, plus a number.
  struct Sum {
    Sum& add(const Sum& other, double factor = 1);

    std::map<int, double> weights;
    double number = 0;
  };
  // A column that is 1 exactly if one of the sums is above 0.
  struct Indicator {
    int column;
    std::vector<Sum> causes;
  };

  Sum new_column(Utility cost, std::vector<Sum> causes);
  Sum indicator(Utility cost, const std::vector<Sum>& causes);
  void require_at_most_zero(const Sum& sum);
  std::vector<Sum> taken_slots(const Workday& day, std::span<const Booking> bookings);
  void add_further_limits(const OwnerRules& rules, std::span<const Booking> bookings);
  void add_load(const OwnerRules& rules, const Workday& day, const std::vector<Sum>& taken);
  void add_stretches(const Comfort& comfort, const std::vector<Sum>& taken);
  void add_waits(const Comfort& comfort, const std::vector<Sum>& taken);
  void add_lunches(const Comfort& comfort, const Workday& day, const std::vector<Sum>& taken, const Sum& visited);

  BinaryProgram& program_;
  std::vector<Indicator> indicators_;  // Each depends only on columns before it.
  double constant_ = 0;
};

}  // namespace almanac
