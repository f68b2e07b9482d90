// The first import of the command line.
import { useCodeCache } from './loader';

useCodeCache();
