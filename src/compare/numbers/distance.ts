export * from '../tolerance/distance.js'
