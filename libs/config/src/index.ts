export * from './read-settings';
export * from './settings';
export * from './variables';
