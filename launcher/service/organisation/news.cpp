#include "launcher/service/organisation/news.hpp"

#include "common/support/lists.hpp"
#include "launcher/service/organisation/access.hpp"
#include "launcher/store/sqlite/shelves.hpp"

namespace almanac::service {
namespace {

constexpr Seconds kOldestNews = 30 * kDay;
constexpr std::int64_t kMostNewsOfAMeeting = 50;

// What almanac does to a meeting so soon after someone's change is taken to be the result of that change.
constexpr Seconds kTimeForAResult = 20;

std::string key_of_marks(const std::string& reader) { return "news_read_by " + reader; }

Json marks_of(ReadTransaction& sql, const std::string& reader) {
  return Json::parse(get(sql, Shelf::facts, key_of_marks(reader)).value_or("{}"));
}

std::vector<AuditEntry> lines_about(ReadTransaction& sql, const std::string& meeting, std::int64_t after) {
  return read_audit_log(
      sql, {.kind = name_of(EntityKind::meeting), .subject = meeting, .most = kMostNewsOfAMeeting, .after = after});
}

void add_news_of_an_insider(ReadTransaction& sql, const MeetingCase& meeting, const std::string& reader,
                            std::int64_t after, std::vector<NewsItem>& news) {
  std::vector<AuditEntry> lines = lines_about(sql, meeting.row->entity.id, after);
  // Nobody has asked for a meeting that was imported, and it would flood a first visit.
  if (!lines.empty() && lines.back().action == "placed" &&
      lines_about(sql, meeting.row->entity.id, 0).back().id == lines.back().id)
    lines.pop_back();
  for (auto line = lines.begin(); line != lines.end(); ++line) {
    const auto cause = std::find_if(line, lines.end(), [](const AuditEntry& one) { return !one.actor.empty(); });
    const bool is_a_result = cause != lines.end() && cause - line <= 1 && line->at - cause->at <= kTimeForAResult;
    if (!is_a_result || cause->actor != reader) news.push_back({*line, meeting.row->request.title});
  }
}

// All that they may hear is that it goes on without them.
void add_farewell(ReadTransaction& sql, const Dossier& dossier, const Entity& person, std::int64_t after,
                  std::vector<NewsItem>& news) {
  const std::vector<AuditEntry> lines = lines_about(sql, dossier.meeting, after);
  const auto line = std::ranges::find_if(lines, [&](const AuditEntry& one) {
    return one.action == "goes ahead without" && is_in(person.id, texts_at(Json::parse(one.detail), "people"));
  });
  for (const Invite& invite : line == lines.end() ? std::span<const Invite>() : dossier.part.invites) {
    for (const Invite& farewell : invite.farewells) {
      if (is_in(person.name(), farewell.dropped)) return news.push_back({*line, farewell.title, true});
    }
  }
}

}  // namespace

std::vector<NewsItem> news_for(ReadTransaction& sql, const Snapshot& snapshot, const std::string& reader,
                               const Entity& person, std::int64_t after, Seconds now) {
  const std::string name = person.name();
  std::vector<NewsItem> news;
  for (const auto& [id, meeting] : snapshot.meetings) {
    if (is_an_insider(name, snapshot, meeting)) add_news_of_an_insider(sql, meeting, reader, after, news);
  }
  for (const std::string& uid : snapshot.record.uids_of(name)) {
    const Dossier& dossier = *snapshot.record.dossiers().at(uid);
    const MeetingCase* meeting = snapshot.meeting(dossier.meeting);
    if (meeting != nullptr && !is_an_insider(name, snapshot, *meeting)) add_farewell(sql, dossier, person, after, news);
  }
  std::erase_if(news, [&](const NewsItem& item) { return item.entry.at < now - kOldestNews; });
  std::ranges::sort(news, std::greater{}, [](const NewsItem& item) { return item.entry.id; });
  return news;
}

std::int64_t news_read_until(ReadTransaction& sql, const std::string& reader, const std::string& person) {
  return marks_of(sql, reader).value(person, std::int64_t{0});
}

void mark_news_read(WriteTransaction& sql, const std::string& reader, const std::string& person, std::int64_t until) {
  Json marks = marks_of(sql, reader);
  marks[person] = std::max(until, marks.value(person, std::int64_t{0}));
  put(sql, Shelf::facts, key_of_marks(reader), json_text(marks));
}

void forget_news_read_by(WriteTransaction& sql, const std::string& reader) {
  erase(sql, Shelf::facts, key_of_marks(reader));
}

}  // namespace almanac::service
