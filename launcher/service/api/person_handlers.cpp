#include "launcher/service/api/handlers.hpp"

#include "common/support/lists.hpp"
#include "launcher/service/api/views.hpp"
#include "launcher/service/organisation/habit_keys.hpp"
#include "launcher/service/organisation/news.hpp"

namespace almanac::service {
namespace {

Json view_of_news(const Call& call, const NewsItem& item) {
  const AuditEntry& entry = item.entry;
  Json view =
      item.is_taken_off
          ? Json{{"at", utc_text(entry.at)}, {"action", "taken off"}, {"kind", entry.kind}, {"id", entry.subject}}
          : view_of(call, entry);
  view["title"] = item.title;
  return view;
}

}  // namespace

Reply get_habits(Call& call) {
  return json_reply(200, habit_keys_of(*call.snapshot->staff, call.entity(), call.now()));
}

Reply get_news(Call& call) {
  const Entity& person = call.entity();
  std::int64_t after = 0;
  std::vector<NewsItem> news;
  {
    ReadTransaction sql(call.services.keeper.database());
    after = call.number("after", 0, INT64_MAX, news_read_until(sql, call.caller->id, person.id));
    news = news_for(sql, *call.snapshot, call.caller->id, person, after, call.now());
  }
  return json_reply(200, {{"items", mapped(news, [&](const NewsItem& item) { return view_of_news(call, item); })},
                          {"after", after},
                          {"until", news.empty() ? after : news.front().entry.id}});
}

Reply mark_news(Call& call) {
  const Json until = value_at(call.body_with({"until"}), "until");
  return call.change([&](Amendment& change) {
    const std::vector<AuditEntry> newest = read_audit_log(change.sql, {.most = 1});
    if (!until.is_number_unsigned() || until > (newest.empty() ? 0 : newest.front().id))
      throw Rejection(422, "until", "give the `until` of the news that you have read.");
    mark_news_read(change.sql, call.caller->id, call.entity().id, until);
    return Reply{204};
  });
}

}  // namespace almanac::service
