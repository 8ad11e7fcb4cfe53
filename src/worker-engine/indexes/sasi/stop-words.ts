/** For the languages that SASI has lists for. This module is loaded only by an index that skips stop words. */
import ar from 'stopwords-json/dist/ar.json' with { type: 'json' };
import bg from 'stopwords-json/dist/bg.json' with { type: 'json' };
import cs from 'stopwords-json/dist/cs.json' with { type: 'json' };
import de from 'stopwords-json/dist/de.json' with { type: 'json' };
import en from 'stopwords-json/dist/en.json' with { type: 'json' };
import es from 'stopwords-json/dist/es.json' with { type: 'json' };
import fi from 'stopwords-json/dist/fi.json' with { type: 'json' };
import fr from 'stopwords-json/dist/fr.json' with { type: 'json' };
import hi from 'stopwords-json/dist/hi.json' with { type: 'json' };
import hu from 'stopwords-json/dist/hu.json' with { type: 'json' };
import it from 'stopwords-json/dist/it.json' with { type: 'json' };
import pl from 'stopwords-json/dist/pl.json' with { type: 'json' };
import pt from 'stopwords-json/dist/pt.json' with { type: 'json' };
import ro from 'stopwords-json/dist/ro.json' with { type: 'json' };
import ru from 'stopwords-json/dist/ru.json' with { type: 'json' };
import sv from 'stopwords-json/dist/sv.json' with { type: 'json' };

export const STOP_WORDS: ReadonlyMap<string, readonly string[]> = new Map(
  Object.entries({ ar, bg, cs, de, en, es, fi, fr, hi, hu, it, pl, pt, ro, ru, sv }),
);
