export * from './read-settings';
export * from './settings';
export * from './variables';
export { wholeNumber } from './value-types';
export * from './reference';
