#include "launcher/connectors/publish.hpp"

#include "common/support/errors.hpp"
#include "common/support/lists.hpp"
#include "common/support/result_files.hpp"
#include "launcher/connectors/bulletins/bulletins.hpp"
#include "launcher/connectors/connector.hpp"
#include "launcher/store/folder_store.hpp"

namespace almanac {

std::vector<Receipt> publish(Store& store, const PublishJob& job, const StatusSink& status) {
  std::optional<Record> record = store.record();
  if (!record || !record->letterhead)
    throw InputError("{}: this schedule has no dates, so there is nothing to deliver. Give the --out of a plan's run.",
                     shown(job.results));
  const Outgoing outgoing(store, std::move(*record));
  Recipients recipients = Recipients::of(job, outgoing);
  Bulletins bulletins(outgoing, recipients);
  const std::vector<std::unique_ptr<Connector>> connectors = all_connectors();
  std::vector<Consignment*> all;
  for (Recipients::One& one : recipients.all) {
    for (const std::unique_ptr<Connector>& connector : connectors) {
      if (Consignment* consignment = connector->consign(outgoing, recipients, one)) all.push_back(consignment);
    }
  }
  if (job.is_dry_run) {
    std::ranges::for_each(all, &Consignment::pretend);
  } else {
    for (const std::unique_ptr<Connector>& connector : connectors) connector->deliver(job, status);
    std::ranges::for_each(all, &Consignment::close);
  }
  std::vector<Receipt> receipts = mapped(all, &Consignment::receipt);
  std::ranges::move(bulletins.send(job), std::back_inserter(receipts));
  return receipts;
}

std::vector<Receipt> publish(const PublishJob& job, const StatusSink& status) {
  if (!is_directory(job.results / result_files::kAgendas))
    throw InputError("{}: there are no agendas in it. Give the --out of a plan's run.", shown(job.results));
  FolderStore store(job.results);
  return publish(store, job, status);
}

}  // namespace almanac
