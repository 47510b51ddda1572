import { Identities } from '../entities/identities';
import { Referrers } from '../entities/referrers';
import type { Session } from '../history/session';
import { AdministratorCheck } from './administrator-check';
import type { ApplyRequest } from './apply-tree';
import { DanglingNumbers } from './dangling-numbers';
import type { Difference } from './difference';
import { missingTables } from './missing-tables';
import { type Preview, PreviewBuilder } from './preview';
import { Progress } from './progress';
import { ReferenceCheck } from './reference-check';
import { InvalidFileError } from './refusals';
import { missingAddresses } from './site-addresses';
import { SiteFiles } from './site-files';

export interface Inspection {
  readonly preview: Preview;
  /** Name → CREATE TABLE. */
  readonly missingTables: ReadonlyMap<string, string>;
  /** Site → URL. */
  readonly missingAddresses: ReadonlyMap<number, string>;
  readonly dangling: ReadonlySet<string>;
}

/** Reads every changed file, and throws a `RefusedError` unless all can be applied. Changes nothing. */
export function inspect(session: Session, difference: Difference, request: ApplyRequest): Inspection {
  const data = session.data;
  const identities = new Identities(session.ledger);
  const missing = missingTables(data, difference);
  const addresses = missingAddresses(data, difference);
  const preview = new PreviewBuilder(data);
  const references = new ReferenceCheck(data, identities, new Referrers(data, session.ledger), difference);
  const administrators = new AdministratorCheck(data, identities, request.actingUserId);
  const dangling = new DanglingNumbers(data);
  const progress = new Progress(request.onProgress, 'Checking', difference.entityCount());
  for (const table of difference.tables()) {
    const isWritable = missing.has(table.name) || data.layout(table) !== null;
    for (const batch of difference.entities(table)) {
      const arriving = batch.changes.find((change) => change.after !== null);
      if (!isWritable && arriving !== undefined) {
        throw new InvalidFileError(arriving.path, `there is no table ${table.name} with the column ${table.rules.keyColumn}`);
      }
      references.checkChanged(batch);
      administrators.check(batch);
      if (!addresses.has(table.siteId)) dangling.collect(batch);
      preview.addEntities(batch);
      progress.advance(batch.changes.length);
    }
    if (difference.losesRows(table)) references.checkRemaining(table);
  }
  administrators.refuseIfNoneIsLeft();
  references.refuseIfBroken();
  const files = new SiteFiles(session.tracker.store, difference);
  for (const change of difference.files()) {
    if (files.check(change, request.isOwnHistory)) preview.addFile(change);
    else preview.skipFile();
  }
  return {
    preview: preview.build(difference, [...missing.keys()]),
    missingTables: missing,
    missingAddresses: addresses,
    dangling: dangling.all(),
  };
}
