#pragma once

#include <vector>

#include "common/problem/rules/candidates.hpp"
#include "common/problem/rules/owner_rules.hpp"
#include "common/problem/solution.hpp"
#include "launcher/engine/central/binary_program.hpp"
#include "launcher/engine/central/day_rows.hpp"

namespace almanac {

// A problem as a 0/1 program: a column for each candidate of each meeting, and one for each guest and member of a
// pool at each start. `DayRows` adds those of people's days.
class Formulation {
 public:
  explicit Formulation(const Problem& problem);
  Formulation(const Formulation&) = delete;
  Formulation& operator=(const Formulation&) = delete;

  const BinaryProgram& program() const { return program_; }

  enum class Objective { welfare, score };
  // `program` maximises the score plus what pins and re-planning add. This is the same with another objective, unless
  // that is no different.
  std::optional<BinaryProgram> with_objective(Objective objective) const;
  // What is to be added to the value of a program, other than that of welfare.
  double constant() const { return days_.constant(); }

  // The welfare if every meeting had its best start.
  Utility simple_bound() const { return simple_bound_; }

  std::vector<char> encode(const Placements& placements) const;
  Placements decode(const std::vector<char>& chosen) const;

 private:
  struct Column {
    MeetingId meeting;
    Span span;
    int room = kNoRoom;
    std::optional<PersonId> guest;
    Utility bonus = 0;
    bool is_chosen = false;  // The guest is a member of a pool.
    std::optional<RoomId> further_room;
  };
  using Columns = std::vector<int>;

  int add_column(const Column& column, Utility gain);
  void add_meeting(MeetingId id, const Bonuses& bonuses);
  void add_guests(MeetingId id, std::span<const Candidate> at_one_start, int first_column);
  void add_members(MeetingId id, std::span<const Candidate> at_one_start, int first_column, const Bonuses& bonuses);
  void add_further_rooms(MeetingId id, std::span<const Candidate> at_one_start, int first_column);
  void add_chosen_time(PersonId person);
  void forbid_choosing_twice(PersonId person);
  void keep_order(const Order& order);
  void forbid_overlap(Columns columns);
  void require_gaps(const OwnerRules& rules, const Columns& columns);

  const Problem& problem_;
  BinaryProgram program_;
  DayRows days_{program_};
  std::vector<Column> columns_;
  IdVector<PersonId, Columns> of_person_;
  IdVector<RoomId, Columns> of_room_;
  IdVector<MeetingId, Columns> of_meeting_;  // Its candidates, by start.
  Utility simple_bound_ = 0;
};

}  // namespace almanac
