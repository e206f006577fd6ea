import { describe, expect, it } from 'vitest';
import { dataBlock, markup } from './markup.js';
import { sourceText } from './source-text.js';

describe('markup', () => {
  it('keeps text as text, in elements and in attributes', () => {
    const name = `<a href="x">'&`;
    const escaped = '&lt;a href=&quot;x&quot;&gt;&#39;&amp;';
    expect(markup`<p title="${name}">${[name]}</p>`.text).toBe(`<p title="${escaped}">${escaped}</p>`);
  });

  it('nests without escaping twice, keeps 0, and drops what is absent', () => {
    expect(markup`<p>${markup`<b>${'<'}</b>`}${0}${false}${null}${undefined}</p>`.text).toBe('<p><b>&lt;</b>0</p>');
  });

  it('replaces what XML forbids, and nothing else', () => {
    expect(markup`${'\u001b[31m\0\ud800 ő𝄞\t'}`.text).toBe('\ufffd[31m\ufffd\ufffd ő𝄞\t');
  });

  it('lets no data end its script element', () => {
    const data = { name: '</script><!--' };
    const [, json] = /^<script [^>]*>([^<]*)<\/script>$/.exec(dataBlock('d', data).text) ?? [];
    expect(JSON.parse(json)).toEqual(data);
  });
});

describe('a line of assembly', () => {
  it.each([
    ["NEXT: CPI ';' ; a <b>", '<b>NEXT:</b> CPI &#39;;&#39; <i>; a &lt;b&gt;</i>'],
    ["; it's: a comment", '<i>; it&#39;s: a comment</i>'],
    ["  DB 'open", '  DB &#39;open'],
    ['', ''],
  ])('%s', (line, expected) => expect(sourceText(line).text).toBe(expected));
});
