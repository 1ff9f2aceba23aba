export * from '../tolerance/decimal.js'
