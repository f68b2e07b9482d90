export { change, mayChange } from './change';
export { useFetched, useIsLive, useRevision, useStatus, useStream, useTopic, useValues, type Answer } from './hooks';
export { messageOf, request, RequestError } from './request';
