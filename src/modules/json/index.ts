import type { Module } from '../../sdk/index.js';

export const modules: Module[] = [];
