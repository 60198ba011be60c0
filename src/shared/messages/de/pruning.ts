export const PRUNING: Record<string, string> = {}
