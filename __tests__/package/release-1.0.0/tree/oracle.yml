compare: { tolerance: 0.001 }
