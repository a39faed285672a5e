#include "launcher/connectors/bulletins/bulletin.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>

#include "common/record/invites.hpp"
#include "common/support/text.hpp"
#include "launcher/connectors/delivery/letter.hpp"

namespace almanac {
namespace {

constexpr std::size_t kMostLines = 100;
constexpr std::size_t kMostNames = 4;

class BulletinWriter {
 public:
  BulletinWriter(const Bulletin& bulletin, const Outgoing& outgoing)
      : bulletin_(bulletin),
        name_(bulletin.reader.contact.name),
        outgoing_(outgoing),
        letters_(outgoing, name_, Zone::named(bulletin.reader.zone).value_or(Zone())) {
    std::map<std::tuple<std::string, News::Kind, std::string>, std::size_t> positions;
    for (const News& news : bulletin.news) {
      if (news.kind == News::Kind::extended) continue;
      const auto [position, is_new] = positions.try_emplace({news.meeting().uid, news.kind, news.why}, groups_.size());
      (is_new ? groups_.emplace_back() : groups_[position->second]).push_back(&news);
    }
  }

  Mail mail() const {
    Mail mail{bulletin_.reader.contact};
    const bool is_a_summary = bulletin_.reader.way == Delivery::summary;
    std::tie(mail.heading, mail.title) = is_a_summary ? subject_of_summary() : subject();
    const std::string plan = printable(outgoing_.record().plan_name.value_or(""));
    const std::string heading = is_a_summary                        ? "Your times"
                                : groups_.empty() && !has_replies() ? "Problems with the schedule"
                                                                    : "Your meetings";
    mail.text = (plan.empty() ? heading : plan + ": " + lower_case(heading)) + '\n';
    if (is_a_summary) mail.text += section("", times()) + section("No time was found for:", meetings_without_a_place());
    if (!is_a_summary || !bulletin_.is_the_first)
      mail.text += section(bulletin_.is_the_first ? first_heading() : "What has changed for you:",
                           mapped(groups_, [&](const auto& group) { return line_for(group); }));
    mail.text += section("About your own calendar:", note_lines(/*are_replies=*/true)) +
                 section("This needs attention:", note_lines(/*are_replies=*/false));
    mail.text += '\n' + closing() + letters_.zone_line();
    if (is_a_summary) mail.calendar = calendar();
    return mail;
  }

 private:
  using Group = std::vector<const News*>;  // Of one meeting or series, of one kind, and for one reason.

  static std::string section(const std::string& heading, std::vector<std::string> lines) {
    return lines.empty() ? ""
                         : '\n' + (heading.empty() ? "" : heading + '\n') +
                               as_list(std::move(lines), heading.empty() ? SIZE_MAX - 1 : kMostLines);
  }

  std::string word_for(News::Kind kind) const {
    constexpr std::array kWords{"New",       "Back in your calendar", "Moved",           "Changed",
                                "Cancelled", "Without you",           "No longer needed"};
    return kind == News::Kind::cancelled && outgoing_.is_of_a_host() ? "Removed"
                                                                     : kWords.at(static_cast<std::size_t>(kind));
  }

  std::string first_heading() const {
    return bulletin_.reader.notify == Notify::urgent ? "These have been planned for your next two working days:"
                                                     : "These have been planned for you:";
  }

  bool has_replies() const { return is_in(Note::Kind::reply, bulletin_.notes, &Note::kind); }
  std::string date_of(Seconds time) const { return letters_.date_of({.time = {time}}); }

  std::pair<std::string, std::string> subject() const {
    if (groups_.size() == 1 && bulletin_.notes.empty()) {
      const News& news = *groups_.front().front();
      return {word_for(news.kind), news.meeting().title + ", " + letters_.start_of(news.meeting())};
    }
    if (!groups_.empty())
      return {"Your meetings",
              fmt::format("{} from {}",
                          bulletin_.is_the_first ? "what is planned"
                                                 : counted(groups_.size() + bulletin_.notes.size(), "change"),
                          date_of(groups_.front().front()->first_time()))};
    const Note& note = bulletin_.notes.front();
    const std::string heading = has_replies() ? "Put back in your calendar" : "Needs attention";
    if (bulletin_.notes.size() == 1 && !note.title.empty())
      return {heading, note.title + (note.begins ? ", " : ", as of ") + date_of(note.begins.value_or(outgoing_.now()))};
    return {heading, (has_replies() ? "your meetings" : counted(bulletin_.notes.size(), "problem")) + ", " +
                         date_of(outgoing_.now())};
  }

  std::pair<std::string, std::string> subject_of_summary() const {
    const std::vector<Invite> all = to_come();
    const std::string plan = outgoing_.record().plan_name.value_or("");
    const std::string first =
        date_of(all.empty() ? std::max(outgoing_.now(), outgoing_.record().period->begins) : all.front().time.begins);
    const bool is_one_day = all.empty() || first == date_of(all.back().time.begins);
    return {bulletin_.is_the_first ? "Your times" : "Your new times",
            (plan.empty() ? "" : plan + ", ") + (is_one_day ? "" : "from ") + first};
  }

  std::string line_for(const Group& group) const {
    const News& news = *group.front();
    const Invite& meeting = news.meeting();
    std::string line = bulletin_.is_the_first ? "" : word_for(news.kind) + ": ";
    line += in_quotes(meeting.title) + ", ";
    if (news.kind == News::Kind::moved) line += "from " + letters_.times_of(news.was->time) + " to ";
    line += letters_.times_of(meeting.time);
    if (news.is && !meeting.place.empty() && (!news.was || news.was->place != meeting.place))
      line += ", in " + printable(meeting.place);
    if (group.size() == 2) line += ", and " + letters_.start_of(group.back()->meeting());
    if (group.size() > 2)
      line += fmt::format(", and {} up to {}", counted(group.size() - 1, "further date"),
                          letters_.date_of(group.back()->meeting()));
    line += '.';
    if (news.is && news.was && news.was->title != meeting.title)
      line += " It was called " + in_quotes(news.was->title) + '.';
    if (news.is && news.was && news.was->place != meeting.place && !news.was->place.empty())
      line += " It was in " + printable(news.was->place) + '.';
    if (news.kind == News::Kind::added) line += company_of(meeting, " With ", ".");
    return news.why.empty() ? line : line + ' ' + letters_.why_line(news.why);
  }

  std::string company_of(const Invite& invite, const std::string& opening, const std::string& ending) const {
    std::vector<std::string> others;
    std::ranges::remove_copy(people_named_in(invite), std::back_inserter(others), name_);
    return others.empty()
               ? ""
               : opening + printable(listed(others, others.size() == kMostNames + 1 ? others.size() : kMostNames)) +
                     ending;
  }

  bool is_theirs_to_solve(const Note& note) const {
    return (bulletin_.is_for_the_organizer && note.is_for_the_organizer) || is_in(name_, note.readers);
  }

  std::vector<std::string> note_lines(bool are_replies) const {
    std::vector<std::string> lines;
    for (const Note& note : bulletin_.notes) {
      if ((note.kind == Note::Kind::reply) != are_replies || (!are_replies && !is_theirs_to_solve(note))) continue;
      std::string text = printable(bulletin_.is_for_the_organizer && !note.detail.empty() ? note.detail : note.text);
      if (note.title.empty() && are_replies) text.front() = static_cast<char>(std::toupper(text.front()));
      lines.push_back((note.title.empty() ? "" : name_of(note) + ": ") + text + (text.ends_with('.') ? "" : "."));
    }
    return lines;
  }

  std::string name_of(const Note& note) const {
    return in_quotes(note.title) + (note.begins ? ", " + letters_.start_of(Invite{.time = {*note.begins}}) : "");
  }

  std::vector<Invite> to_come() const {
    std::vector<Invite> invites = outgoing_.invites_for(name_);
    std::erase_if(invites,
                  [&](const Invite& invite) { return invite.cancelled || invite.time.ends <= outgoing_.now(); });
    std::ranges::stable_sort(invites, {}, &Invite::time);
    return invites;
  }

  std::vector<std::string> times() const {
    return mapped(to_come(), [&](const Invite& invite) {
      return fmt::format(
          "{}: {}{}{}{}", letters_.times_of(invite.time), printable(invite.title), company_of(invite, ", with ", ""),
          invite.place.empty() ? "" : ", in " + printable(invite.place), invite.link.empty() ? "" : ", " + invite.link);
    });
  }

  std::vector<std::string> meetings_without_a_place() const {
    std::vector<std::string> lines;
    for (const Note& note : outgoing_.record().notes) {
      if (is_in(name_, note.asked)) lines.push_back(name_of(note));
    }
    return lines;
  }

  std::string closing() const {
    const Recipient& reader = bulletin_.reader;
    if (reader.way == Delivery::summary) {
      if (to_come().empty()) return "You have no time at present.\n";
      return fmt::format("{}Open the attached file to put these times into your calendar.\n",
                         bulletin_.is_the_first ? "" : "This replaces the earlier list. ");
    }
    if (groups_.empty() && !has_replies())
      return "You hear of each problem once. All other meetings go on as planned.\n";
    return reader.way == Delivery::caldav && reader.notify == Notify::urgent && !groups_.empty()
               ? "Changes that are more than two working days away appear only in your calendar.\n"
               : "";
  }

  // With what was cancelled, so that importing it again takes that out.
  std::string calendar() const {
    std::vector<Invite> present;
    std::vector<Invite> past;
    for (Invite& invite : outgoing_.invites_for(name_)) {
      if (!invite.cancelled || !bulletin_.is_the_first)
        (invite.time.ends > outgoing_.now() ? present : past).push_back(std::move(invite));
    }
    return present.empty() ? "" : outgoing_.writer().calendar_of(present, past);
  }

  const Bulletin& bulletin_;
  std::string name_;
  const Outgoing& outgoing_;
  LetterWriter letters_;
  std::vector<Group> groups_;
};

}  // namespace

Mail mail_for(const Bulletin& bulletin, const Outgoing& outgoing) { return BulletinWriter(bulletin, outgoing).mail(); }

}  // namespace almanac
