#include <gmock/gmock.h>

#include <map>
#include <tuple>

#include "common/formats/calendars/busy_time.hpp"
#include "common/support/errors.hpp"
#include "common/support/text.hpp"

namespace almanac::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;

// From Monday 25 October to 8 November 2027. Lisbon's clocks go back on 31 October, and Chicago's on 7 November.
// "|" ends a line, "{" and "}" stand around an event, and the result has "MM-DD HH:MM/MM-DD HH:MM" for each interval.
std::string busy_in_bytes(std::string bytes, const NoticeSink& notice = ignore_notice) {
  const CalendarOwner owner{*Zone::named("Europe/Lisbon"), "mei@example.org", {"ours@almanac"}};
  std::vector<std::string> intervals;
  const auto brief = [](Seconds time) { return utc_text(time).substr(5, 11).replace(5, 1, " "); };
  for (const Interval& busy :
       busy_time(narrowed_source("mei.ics", std::move(bytes)), owner,
                 {*parse_utc("2027-10-25T00:00:00Z"), *parse_utc("2027-11-08T00:00:00Z")}, notice)) {
    intervals.push_back(brief(busy.begins) + '/' + brief(busy.ends));
  }
  return joined(intervals);
}

std::string calendar_of(const std::string& body) {
  std::string text;
  for (const char c : "BEGIN:VCALENDAR|" + body + "END:VCALENDAR|") {
    const std::map<char, std::string> marks{{'|', "\r\n"}, {'{', "BEGIN:VEVENT\r\n"}, {'}', "\r\nEND:VEVENT\r\n"}};
    text += marks.contains(c) ? marks.at(c) : std::string(1, c);
  }
  return text;
}

std::string busy_in(const std::string& body) {
  try {
    return busy_in_bytes(calendar_of(body));
  } catch (const InputError& error) {
    return error.what();
  }
}

const std::string kHourOnMonday = "UID:a|DTSTART:20271025T090000Z|DURATION:PT1H";
const std::string kMondays = "{" + kHourOnMonday + "|RRULE:FREQ=WEEKLY";

TEST(CalendarFile, ASeriesFollowsItsZonesClock) {
  EXPECT_EQ(busy_in("{DTSTART;TZID=Europe/Lisbon:20270104T090000|DURATION:PT1H|RRULE:FREQ=WEEKLY}"),
            "10-25 08:00/10-25 09:00, 11-01 09:00/11-01 10:00");
}

TEST(CalendarFile, ARepeatedTimeIsTheFirstAndASkippedOneKeepsTheOldOffset) {
  EXPECT_EQ(busy_in("{DTSTART;TZID=America/Chicago:20271107T013000|DURATION:PT10M}"), "11-07 06:30/11-07 06:40");
  EXPECT_EQ(utc_text(Zone::named("America/Chicago")->to_utc(*parse_utc("2027-03-14T02:30:00Z"))),
            "2027-03-14T08:30:00Z");
}

TEST(CalendarFile, Exceptions) {
  EXPECT_EQ(busy_in(kMondays + "|EXDATE;TZID=Asia/Tokyo:20271025T180000,20271026T180000}"), "11-01 09:00/11-01 10:00");
  EXPECT_EQ(busy_in(kMondays + "|EXDATE;VALUE=DATE:20271101}"), "10-25 09:00/10-25 10:00");
}

TEST(CalendarFile, OverridesMoveAndCancel) {
  EXPECT_EQ(busy_in("{UID:a|RECURRENCE-ID:20271108T090000Z|DTSTART:20271105T120000Z|DURATION:PT5M}" + kMondays +
                    "}{UID:a|RECURRENCE-ID:20271025T090000Z|STATUS:CANCELLED}"),
            "11-01 09:00/11-01 10:00, 11-05 12:00/11-05 12:05");
}

TEST(CalendarFile, ThisAndFuture) {
  EXPECT_EQ(
      busy_in(kMondays +
              "}{UID:a|RECURRENCE-ID;RANGE=THISANDFUTURE:20271101T090000Z|DTSTART:20271029T150000Z|DURATION:PT30M}"),
      "10-25 09:00/10-25 10:00, 10-29 15:00/10-29 15:30, 11-05 15:00/11-05 15:30");
}

TEST(CalendarFile, ExtraDatesAndPeriods) {
  EXPECT_EQ(busy_in("{" + kHourOnMonday + "|RDATE:20271026T090000Z|RDATE;VALUE=PERIOD:20271027T090000Z/PT2H}"),
            "10-25 09:00/10-25 10:00, 10-26 09:00/10-26 10:00, 10-27 09:00/10-27 11:00");
}

TEST(CalendarFile, UntilIsInclusiveAndCountIncludesTheFirst) {
  for (const char* end : {";UNTIL=20271101}", ";UNTIL=20271101T090000Z}", ";COUNT=2}"})
    EXPECT_THAT(busy_in(kMondays + end), HasSubstr("11-01"));
  for (const char* end : {";UNTIL=20271101T085959Z}", ";COUNT=1}", ";BYDAY=TU;COUNT=1}"})
    EXPECT_EQ(busy_in(kMondays + end), "10-25 09:00/10-25 10:00");
}

TEST(CalendarFile, ZonesByDefinitionOrByAnyName) {
  const std::string event = "{DTSTART;TZID=\"Home: east\":20271026T120000|DURATION:PT1H}";
  const auto zone = [](const std::string& offset) {
    return "BEGIN:VTIMEZONE|TZID:Home: east|BEGIN:STANDARD|DTSTART:16010101T000000|TZOFFSETFROM:" + offset +
           "|TZOFFSETTO:" + offset + "|END:STANDARD|END:VTIMEZONE|";
  };
  EXPECT_EQ(busy_in(event + zone("+0545") + "END:VCALENDAR|BEGIN:VCALENDAR|" + zone("-0100") + event),
            "10-26 06:15/10-26 07:15, 10-26 13:00/10-26 14:00");
  for (const std::string name : {"Nepal Standard Time", "asia/kathmandu", "/example.org/1/Asia/Kathmandu"}) {
    EXPECT_EQ(busy_in("{DTSTART;TZID=" + name + ":20271026T120000|DURATION:PT1H}"), "10-26 06:15/10-26 07:15") << name;
  }
}

TEST(CalendarFile, FloatingTimesAndWholeDaysAreTheOwners) {
  EXPECT_EQ(busy_in("{DTSTART:20271026T120000|DTEND:20271026T130000}{DTSTART;VALUE=DATE:20271031}"),
            "10-26 11:00/10-26 12:00, 10-30 23:00/11-01 00:00");
}

TEST(CalendarFile, DaysFollowTheClockAndHoursDoNot) {
  EXPECT_EQ(busy_in("{DTSTART:20271030T120000|DURATION:P1D|BEGIN:VALARM|DURATION:PT5M|END:VALARM}"),
            "10-30 11:00/10-31 12:00");
  EXPECT_EQ(busy_in("{DTSTART:20271030T120000|DURATION:PT24H}{DTSTART:20271102T120000}"), "10-30 11:00/10-31 11:00");
}

TEST(CalendarFile, WhatIsNotBusy) {
  for (const char* mark : {"TRANSP:TRANSPARENT", "STATUS:CANCELLED", "X-MICROSOFT-CDO-BUSYSTATUS:FREE",
                           "ATTENDEE;PARTSTAT=DECLINED:MAILTO:Mei@example.org", "UID:ours@almanac", "TRANSP:1",
                           "X-MICROSOFT-CDO-BUSYSTATUS:WORKINGELSEWHERE",
                           "ATTENDEE;EMAIL=mei@example.org;PARTSTAT=DECLINED:/1/principal/"}) {
    EXPECT_EQ(busy_in("{" + kHourOnMonday + '|' + mark + '}'), "") << mark;
  }
  for (const char* mark : {"STATUS:TENTATIVE", "X-MICROSOFT-CDO-INTENDEDSTATUS:FREE",
                           "ATTENDEE;PARTSTAT=DECLINED:mailto:amei@example.org", "UID:theirs@almanac"}) {
    EXPECT_NE(busy_in("{" + kHourOnMonday + '|' + mark + '}'), "") << mark;
  }
  EXPECT_EQ(busy_in("BEGIN:VTODO|" + kHourOnMonday + "|END:VTODO|"), "");
}

TEST(CalendarFile, FreeBusyPeriodsMergeAndClip) {
  EXPECT_EQ(busy_in("BEGIN:VFREEBUSY|FREEBUSY:20271024T220000Z/PT3H,20271025T010000Z/"
                    "20271025T020000Z|FREEBUSY;FBTYPE=FREE:20271025T000000Z/P2D|END:VFREEBUSY|"),
            "10-25 00:00/10-25 02:00");
}

TEST(CalendarFile, TheLatestVersionWins) {
  const std::string later = "{UID:a|SEQUENCE:2|DTSTAMP:20270102T000000Z|DTSTART:20271026T090000Z|DURATION:PT1H}";
  for (const char* earlier : {"|SEQUENCE:1|DTSTAMP:20270909T000000Z}", "|SEQUENCE:2|DTSTAMP:20270101T000000Z}"}) {
    EXPECT_EQ(busy_in(fmt::format("{}{{{}{}", later, kHourOnMonday, earlier)), "10-26 09:00/10-26 10:00");
  }
}

TEST(CalendarFile, OldAndIntricateRules) {
  EXPECT_EQ(busy_in("{DTSTART:19990129T090000Z|DURATION:PT1H|RRULE:FREQ=MONTHLY;BYDAY=MO,TU,WE,TH,FR;BYSETPOS=-1}"),
            "10-29 09:00/10-29 10:00");
  EXPECT_EQ(busy_in("{DTSTART:19700105T090000Z|DURATION:PT1H|RRULE:FREQ=WEEKLY;INTERVAL=2;BYDAY=SU,MO;WKST=SU}"),
            "10-25 09:00/10-25 10:00, 11-07 09:00/11-07 10:00");
}

std::string noon_in(const std::string& zone) {
  return busy_in("{DTSTART;TZID=\"" + zone + "\":20271026T120000|DURATION:PT1H}").substr(6, 5);
}

TEST(CalendarFile, ZonesAsProgramsWriteThem) {
  for (const auto& [zone, utc] :
       std::map<std::string, std::string>{{"GMT+0100", "11:00"},
                                          {"GMT+1", "11:00"},
                                          {"Etc/GMT+1", "13:00"},
                                          {"UTC -03:30", "15:30"},
                                          {"(UTC+05:45)", "06:15"},
                                          {"UTC-02", "14:00"},
                                          {"(UTC-08:00) Pacific Time (US and Canada)", "19:00"},
                                          {"Eastern Time (US & Canada)", "16:00"},
                                          {"(GMT+01.00) Amsterdam / Berlin / Bern", "10:00"},
                                          {"(UTC+10:00) Nowhere, Canberra, Melbourne", "01:00"},
                                          {"(GMT) Greenwich Mean Time : Dublin, Edinburgh", "11:00"},
                                          {"(UTC-07:00) Chihuahua, La Paz, Mazatlan", "19:00"},
                                          {"(UTC-09:00) Coordinated Universal Time-09", "21:00"},
                                          {"Mountain Standard Time (Mexico)", "19:00"},
                                          {"Central Asia Standard Time", "06:00"},
                                          {"W Europe Standard Time 1", "10:00"},
                                          {"Pacific Daylight Time", "19:00"},
                                          {"America/New York", "16:00"},
                                          {"Romance", "10:00"},
                                          {"PST", "19:00"},
                                          {"tzone://Microsoft/Custom", "11:00"},
                                          {"Customized Time Zone 2", "11:00"},
                                          {"tzone://Microsoft/Utc", "12:00"}})
    EXPECT_EQ(noon_in(zone), utc) << zone;
}

TEST(CalendarFile, AnAssumptionIsToldOnceAndOnlyIfItMatters) {
  std::vector<std::string> notices;
  const std::string custom = "{DURATION:PT1H|DTSTART;TZID=Customized Time Zone:";
  busy_in_bytes(calendar_of(custom + "20271026T120000}" + custom +
                            "20271027T120000}{DURATION:PT1H|DTSTART;TZID=PST:20201026T120000}"),
                [&](const std::string& text) { notices.push_back(text); });
  EXPECT_THAT(notices, testing::ElementsAre(AllOf(HasSubstr("mei.ics:4"), HasSubstr("Europe/Lisbon"))));
}

TEST(CalendarFile, ADefinitionThatIsDamagedOrEndsEarlyGivesWayToItsName) {
  const auto with = [](const std::string& start, const std::string& offset) {
    return busy_in("BEGIN:VTIMEZONE|TZID:America/Chicago|BEGIN:STANDARD|DTSTART:" + start +
                   "|TZOFFSETFROM:-0500|TZOFFSETTO:" + offset +
                   "|END:STANDARD|END:VTIMEZONE|{DTSTART;TZID=America/Chicago:20271026T120000|DURATION:PT1H}")
        .substr(6, 5);
  };
  EXPECT_EQ(with("20261101T020000", "-0600"), "17:00");
  EXPECT_EQ(with("never", "-0600"), "17:00");
  EXPECT_EQ(with("19701101T020000|RRULE:FREQ=YEARLY;BYMONTH=11;BYDAY=1SU", "-0600"), "17:00");
  EXPECT_EQ(with("16010101T000000", "-06:00"), "18:00");
  EXPECT_EQ(with("20261101T020000", "+0300"), "09:00");
  EXPECT_EQ(with("16010101T000000", "-0600"), "18:00");
}

TEST(CalendarFile, TimesWithoutAZone) {
  EXPECT_EQ(busy_in("{DTSTART;TZID=Asia/Tokyo:20271026T120000|DTEND:20271026T130000}"), "10-26 03:00/10-26 04:00");
  EXPECT_EQ(busy_in("{DTSTART:20271026T120000|DURATION:PT1H}{DTSTART:20271102}X-WR-TIMEZONE:Asia/Tokyo|"),
            "10-26 03:00/10-26 04:00, 11-02 00:00/11-03 00:00");
  EXPECT_EQ(busy_in("X-WR-TIMEZONE:Asia/Tokyo|{DTSTART:20271102|RRULE:FREQ=DAILY;UNTIL=20271102T150000Z}"),
            "11-02 00:00/11-04 00:00");
}

TEST(CalendarFile, AnUnreadableEventIsAnErrorOnlyIfItCouldTouchTheWindow) {
  for (const char* old :
       {"DTSTART;TZID=Office:20190507T100000|DURATION:PT1H", "DTSTART:20190231T100000", "DTEND:20190201T100000",
        "DTSTART:20190201T100000|DTEND:20190201T2500", "DTSTART:20300201T100000|DURATION:soon",
        "DTSTART;TZID=Office:20190507T100000|DURATION:PT1H|RRULE:FREQ=WEEKLY;COUNT=9",
        "DTSTART:20190507T100000|RRULE:FREQ=OFTEN;UNTIL=20200101", "DTSTART:soon|STATUS:CANCELLED",
        "DTSTART:20190507T100000Z|RRULE:FREQ=DAILY|EXDATE;TZID=Office:20190508T100000"})
    EXPECT_EQ(busy_in(fmt::format("{{{}}}", old)), "") << old;
  for (const char* near :
       {"DTSTART;TZID=Office:20271024T200000|DURATION:PT1H", "DTSTART:soon", "DTSTART:20190201T100000|DURATION:long",
        "DTSTART;TZID=Office:20190507T100000|DURATION:PT1H|RRULE:FREQ=WEEKLY",
        "DTSTART:20190231T100000|RRULE:FREQ=YEARLY",
        "DTSTART:20190201T100000|DURATION:PT1H|RDATE;TZID=Office:20271026T100000", "DTSTART:2027-10-26"})
    EXPECT_THAT(busy_in(fmt::format("{{{}}}", near)), testing::StartsWith("mei.ics:")) << near;
}

TEST(CalendarFile, WhatProgramsBend) {
  const std::string monday = "10-25 09:00/10-25 10:00";
  EXPECT_EQ(busy_in('{' + kHourOnMonday + "}{UID:a|DTSTART:20271026T090000Z|DURATION:PT1H}"),
            monday + ", 10-26 09:00/10-26 10:00");
  EXPECT_EQ(busy_in("{DTSTART:20271101|DURATION:PT1W}"), "11-01 00:00/11-08 00:00");
  EXPECT_EQ(busy_in("{DTSTART:20271025T100000Z|DTEND:20271025T090000Z}"), monday);
  EXPECT_EQ(busy_in("END:VCALENDARBEGIN:VCALENDAR|{" + kHourOnMonday + '}'), monday);
  EXPECT_EQ(busy_in_bytes(calendar_of('{' + kHourOnMonday + '}') + " <!-- cached -->\nX-COMMENT:fast"), monday);
}

TEST(CalendarFile, AvailabilityByPriority) {
  const std::string mornings =
      "BEGIN:VAVAILABILITY|DTSTART:20271106T000000Z|BEGIN:AVAILABLE|DTSTART:20270101T080000Z|DURATION:PT4H|RRULE:FREQ="
      "DAILY|END:AVAILABLE|END:VAVAILABILITY|";
  EXPECT_EQ(busy_in(mornings), "11-06 00:00/11-06 08:00, 11-06 12:00/11-07 08:00, 11-07 12:00/11-08 00:00");
  EXPECT_EQ(
      busy_in("BEGIN:VAVAILABILITY|PRIORITY:1|DTSTART:20271107T000000Z|DURATION:P1D|END:VAVAILABILITY|" + mornings),
      "11-06 00:00/11-06 08:00, 11-06 12:00/11-08 00:00");
  EXPECT_EQ(busy_in("BEGIN:VAVAILABILITY|END:VAVAILABILITY|"), "10-25 00:00/11-08 00:00");
}

TEST(CalendarFile, AnyCaseEncodingAndFolding) {
  std::string wide = "\xFF\xFE";
  for (const char c : lower_case(calendar_of("{UID:a|DTST| ART:2027102|\t5T090000Z|DURATION:PT1H}"))) wide += {c, 0};
  EXPECT_EQ(busy_in_bytes(wide), "10-25 09:00/10-25 10:00");
  EXPECT_EQ(busy_in("{SUMMARY:caf\xC3| \xA9 and \xE9|" + kHourOnMonday + '}'), "10-25 09:00/10-25 10:00");
}

TEST(CalendarFile, DamageIsAnErrorThatNamesTheLineAndQuotesNoTitle) {
  for (const auto& [body, place, words] : std::vector<std::tuple<std::string, std::string, std::string>>{
           {"{SUMMARY:secret|DTSTART;TZID=Europe/Lisboa:20271026T120000}",
            "mei.ics:4:", "Did you mean \"Europe/Lisbon\""},
           {"{SUMMARY:secret|DTSTART:20271326T120000}", ":4:", "DTSTART"},
           {"{SUMMARY:secret}", ":4:", "no DTSTART"},
           {"{SUMMARY:secret|", ":4:", "does not match"},
           {"{" + kHourOnMonday + "|RRULE:FREQ=OFTEN}", ":6:", "RRULE"},
           {"{" + kHourOnMonday + "|RRULE:FREQ=SECONDLY}", ":6:", "limit"},
           {"{" + kHourOnMonday + "|RRULE:FREQ=SECONDLY;BYSECOND=1;BYSETPOS=2;COUNT=2|DTSTART:19000101T000000Z}",
            ":6:", "limit"},
           {"{DTSTART:20271026T120000|DURATION:PT1H30}", ":4:", "DURATION"},
           {"{DTSTART:20271026T120000|DURATION:P1M}", ":4:", "DURATION"},
           {"{DTSTART;TZID=IST:20271026T120000|DURATION:PT1H}", ":3:", "several zones"},
           {"VERSION:2.0|  BEGIN:VEVENT|  END:VEVENT|", ":2:", "indented"},
           {"TZ:+01|{DTSTART:20271026T120000|DURATION:PT1H}", ":2:", "vCalendar"},
           {"END:VCALENDAR|{" + kHourOnMonday + "}", ":3:", "after the calendar"}}) {
    EXPECT_THAT(busy_in(body), AllOf(HasSubstr(place), HasSubstr(words), testing::Not(HasSubstr("secret"))));
  }
  const std::string whole = calendar_of(kMondays + '}');
  for (std::size_t size = 0; size < whole.size() - 2; ++size)
    EXPECT_THROW(busy_in_bytes(whole.substr(0, size)), InputError) << size;
}

}  // namespace
}  // namespace almanac::test
