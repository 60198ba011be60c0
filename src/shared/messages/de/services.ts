export const SERVICES: Record<string, string> = {}
