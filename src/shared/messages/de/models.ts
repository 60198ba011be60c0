export const MODELS: Record<string, string> = {}
