// What can be asked of the running sources. Each runs on the source thread, and takes and gives plain data.
import { LADDER_QUERIES } from '../ladder/queries';
import { listingOf } from './listing';
import { outlineOf } from './outline';
import { findUses } from './uses';

export const QUERIES = {
  ...LADDER_QUERIES,
  outline: outlineOf,
  listing: listingOf,
  uses: findUses,
};
