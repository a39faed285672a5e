#include "common/formats/plans/spellings.hpp"

#include <gtest/gtest.h>

#include <algorithm>

namespace almanac::test {
namespace {

TEST(Spellings, Lengths) {
  for (const char* text : {"90", "90 min", "90min", "90.0", "1h30", "1h30m", "1 H 30 Min", "1:30", "01:30:00",
                           "1:30:00 AM", "1.5h", "1,5 hours", "PT1H30M", "1h 30m 0s"}) {
    EXPECT_EQ(parse_minutes(text), 90) << text;
  }
  for (const char* text : {"", "1.5", "2", "-30", "45:00", "soon", "1h3x", "99999999999999999999"})
    EXPECT_THROW(parse_minutes(text), Misspelling) << text;
}

TEST(Spellings, Dates) {
  for (const char* text : {"2027-03-23", "2027/3/23", "20270323", "23.03.2027", "23.3.27", "23/03/2027", "3/23/27",
                           "23-Mar-27", "23 March 2027", "Mar 23rd, 2027", "Tuesday, March 23, 2027", "23. März 2027",
                           "mar. 23 mars 2027", "46469", "2027年3月23日", "2027-03-23 00:00:00"}) {
    EXPECT_EQ(utc_text(parse_moment(text).wall_clock), "2027-03-23T00:00:00Z") << text;
  }
  for (const char* text : {"2027-03-23T14:30", "3/23/2027 2:30 PM", "23.03.2027, 14:30:00", "2027-03-23T15:30+01:00",
                           "20270323T143000Z"}) {
    EXPECT_EQ(utc_text(parse_moment(text).utc(Zone())), "2027-03-23T14:30:00Z") << text;
  }
  for (const char* text : {"2027-02-30", "23/03", "Tuesday", "23.03.2027 25:00", "03/04/2027"})
    EXPECT_THROW(parse_moment(text), Misspelling) << text;
  EXPECT_EQ(date_text(parse_moment("03/04/2027", DateOrder::month_first).wall_clock), "2027-03-04");
  EXPECT_EQ(date_text(parse_moment("03.04.2027").wall_clock), "2027-04-03");
}

TEST(Spellings, Hours) {
  const auto hours_in_a_week = [](const char* text) {
    const Seconds monday = *parse_utc("2027-03-22T00:00:00Z");
    Seconds total = 0;
    for (const Interval& interval : intervals_of({parse_hours(text)}, Zone(), {monday, monday + 7 * kDay})) {
      total += std::max<Seconds>(0, std::min(interval.ends, monday + 7 * kDay) - std::max(interval.begins, monday));
    }
    return total / kHour;
  };
  for (const char* text : {"Mon-Fri 09:00-17:00", "monday – friday 9am to 5pm", "Weekdays 9-12, 13-18",
                           "Mon-Thu 8-17, Fri 8-12", "Sat-Wed 22:00-06:00"}) {
    EXPECT_EQ(hours_in_a_week(text), 40) << text;
  }
  EXPECT_EQ(hours_in_a_week("Tue, Sun"), 48);
  for (const char* text : {"Mon-Fry 9-17", "Mon 9-5", "Mon 9", "Mon 9-25"})
    EXPECT_THROW(parse_hours(text), Misspelling) << text;
}

}  // namespace
}  // namespace almanac::test
