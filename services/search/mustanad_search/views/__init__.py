"""An authority as readers are shown it: JSON, RDF, references and graphs."""
