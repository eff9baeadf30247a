"""From a symptom in a person's own words to its causes and countermeasures."""
