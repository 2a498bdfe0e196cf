"""From syntax trees to IR. The modules call each other as the grammar does, over one `Context`."""
