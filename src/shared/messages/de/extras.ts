export const EXTRAS: Record<string, string> = {}
