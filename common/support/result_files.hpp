#pragma once

// The files of an output directory.
namespace almanac::result_files {

constexpr const char* kSchedule = "schedule.json";
constexpr const char* kCsv = "schedule.csv";
constexpr const char* kIcs = "schedule.ics";
constexpr const char* kAgendas = "agendas";
constexpr const char* kTraces = "trace";
constexpr const char* kReport = "report.html";
// The draft in which a local run writes, its live trace too.
constexpr const char* kRunDraft = "run";
constexpr const char* kInstance = "run-instance.json";  // What a local run scheduled.

// What a deployed host knows of its own people, as an instance and a schedule.
constexpr const char* kHostInstance = "host-instance.json";
constexpr const char* kHostSchedule = "host-schedule.json";
constexpr const char* kHostPlaces = "host-places.json";  // Those of the meetings that it runs.
constexpr const char* kOwnFiles = "own-files.txt";       // Who gave a file of their own at the last start.
// In place of a deployed host's results, while it does not know whether they hold.
constexpr const char* kUnsettled = "UNSETTLED.txt";

}  // namespace almanac::result_files
