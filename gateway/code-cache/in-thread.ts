// The first import of each thread of a running gateway.
import { expectFlags, useCodeCache } from './loader';

expectFlags('running');
useCodeCache();
