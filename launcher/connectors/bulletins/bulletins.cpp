#include "launcher/connectors/bulletins/bulletins.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "common/explain/notes.hpp"
#include "common/support/text.hpp"
#include "common/time/series_text.hpp"
#include "launcher/connectors/delivery/letter.hpp"

namespace almanac {
namespace {

// The end of the second working day that has yet to begin.
Seconds urgent_until(const Recipient& reader, Seconds now) {
  const auto next = std::ranges::lower_bound(reader.workdays, now, {}, &Interval::begins);
  return reader.workdays.end() - next < 2 ? kEndOfTime : next[1].ends;
}

bool is_worth_a_mail(const News& news, const Recipient& reader, const Outgoing& outgoing, Seconds notice) {
  constexpr Seconds kSummaryRunsOut =
      7 * kDay;  // A summary is its reader's only calendar, so it is renewed before its dates run out.
  const Seconds now = outgoing.now();
  if (news.kind == News::Kind::extended)
    return reader.way == Delivery::summary && news.first_time() < now + kSummaryRunsOut;
  return reader.way == Delivery::summary || reader.notify == Notify::always ||
         news.first_time() < std::max(urgent_until(reader, now), now + notice);
}

}  // namespace

Bulletins::Bulletins(const Outgoing& outgoing, const Recipients& recipients)
    : outgoing_(outgoing), deliveries_(outgoing.store().deliveries()) {
  const Contact& organizer = deliveries_.organizer = outgoing.writer().letterhead().organizer;
  const bool can_mail = lack_for_mail(deliveries_.mail_server, organizer).empty();
  for (const Recipient& reader : deliveries_.recipients) {
    if (reader.way == Delivery::summary || (can_mail && reader.gets_bulletins())) all_.push_back({{reader}});
  }
  if (can_mail && deliveries_.tells_of_problems) {
    const auto also = std::ranges::find_if(
        all_, [&](const Due& due) { return equal_ignoring_case(due.bulletin.reader.contact.email, organizer.email); });
    (also != all_.end() ? *also : all_.emplace_back(Due{{{organizer, outgoing.writer().letterhead().zone}}}))
        .bulletin.is_for_the_organizer = true;
  }
  for (Due& due : all_) {
    due.before = outgoing.store().told(lower_case(due.bulletin.reader.contact.email));
    due.after.address = due.before.address;
    add_news(due, recipients);
    add_notes(due);
    // A summary's reader knows only what was mailed.
    if (due.bulletin.reader.way == Delivery::summary && due.bulletin.is_empty())
      due.after.meetings = due.before.meetings;
  }
}

void Bulletins::add_news(Due& due, const Recipients& recipients) const {
  const Recipient& reader = due.bulletin.reader;
  const std::string& name = reader.contact.name;
  if (reader.way != Delivery::summary && reader.notify == Notify::never) return;
  due.after.meetings = meetings_of(name, outgoing_);
  if (!due.before.meetings) {
    const auto delivered =
        std::ranges::find(recipients.all, name, [](const Recipients::One& one) { return one.recipient.contact.name; });
    due.bulletin.is_the_first = delivered == recipients.all.end() || delivered->ledger.entries.empty();
    if (!due.bulletin.is_the_first) due.before.meetings = meetings_in(delivered->ledger, outgoing_);
  }
  due.bulletin.news = news_for(name, due.before.meetings.value_or(Told::Meetings()), outgoing_);
  std::erase_if(due.bulletin.news,
                [&](const News& news) { return !is_worth_a_mail(news, reader, outgoing_, deliveries_.notice); });
}

void Bulletins::add_notes(Due& due) const {
  const Recipient& reader = due.bulletin.reader;
  const std::string& name = reader.contact.name;
  due.bulletin.notes = due.before.owed;
  // A visitor has asked for their meetings. To anyone else, a later one that finds no place changes nothing.
  const bool awaits_an_answer = reader.way == Delivery::summary && (reader.is_visitor || due.bulletin.is_the_first);
  for (const Note& note : outgoing_.record().notes) {
    const bool wants_it = note.kind == Note::Kind::reply ? reader.notify != Notify::never : reader.hears_of_problems;
    const bool is_for_them = (wants_it && is_in(name, note.readers)) ||
                             (due.bulletin.is_for_the_organizer && note.is_for_the_organizer) ||
                             (awaits_an_answer && is_in(name, note.asked));
    if (is_for_them && due.after.notes.insert(note.key).second && !due.before.notes.contains(note.key) &&
        !is_in(note.key, due.before.owed, &Note::key))
      due.bulletin.notes.push_back(note);
  }
}

std::vector<Receipt> Bulletins::send(const PublishJob& job) {
  std::string outage = lack_for_mail(deliveries_.mail_server, deliveries_.organizer);
  std::optional<Mailer> mailer;
  std::vector<Receipt> receipts;
  for (Due& due : all_) {
    const Bulletin& bulletin = due.bulletin;
    Receipt& receipt = receipts.emplace_back(Receipt{{bulletin.reader.contact, bulletin.reader.zone, Delivery::mail}});
    if (!bulletin.is_empty()) {
      const Mail mail = mail_for(bulletin, outgoing_);
      try {
        if (!job.is_dry_run && !outage.empty()) throw MailServerFailure(outage);
        if (!job.is_dry_run)
          (mailer ? *mailer : mailer.emplace(job.network, deliveries_.mail_server, deliveries_.organizer)).send(mail);
        receipt.items.push_back(
            {bulletin.reader.way == Delivery::summary ? "summary" : "told", mail.heading + ": " + mail.title});
      } catch (const std::runtime_error& error) {
        if (dynamic_cast<const RunError*>(&error) == nullptr) outage = error.what();
        receipt.failure = error.what();
        receipt.undelivered = 1;
        due.after = due.before;
        due.after.owed = bulletin.notes;
        std::erase_if(due.after.owed, [](const Note& note) { return note.kind != Note::Kind::reply; });
      }
    }
    if (!job.is_dry_run && due.after != outgoing_.store().told(due.after.address)) outgoing_.store().save(due.after);
  }
  return receipts;
}

void tell_of_a_failure(Store& store, const Trouble& failure, Seconds now, const NetworkOptions& network) {
  const Deliveries deliveries = store.deliveries();
  if (!deliveries.tells_of_problems || !lack_for_mail(deliveries.mail_server, deliveries.organizer).empty()) return;
  Told told = store.told(lower_case(deliveries.organizer.email));
  if (!told.notes.insert(problem_from(failure).key).second) return;
  const std::vector<std::string> lines =
      mapped(split(failure.text, '\n'), [](const std::string& line) { return printable(line); });
  Mailer(network, deliveries.mail_server, deliveries.organizer)
      .send({deliveries.organizer, "Needs attention", "no meeting is being planned, " + date_in_words(day_of(now)),
             "The schedule is not being kept up to date\n\nThis stops every sync:\n" + as_list(lines) +
                 "\nAll meetings stay as they are until it is mended. You hear of each problem once.\n"});
  store.save(told);
}

}  // namespace almanac
