export { LadderView } from './ladder-view';
