// The JupyterLab extension: colours the cells and files of every language.
//
// JupyterLab loads a prebuilt extension as a webpack "container", an object with `init` and `get`.
// That is small enough to write by hand, so nobody needs Node. registration.py installs this file
// with each language's `language_info` and vocabulary filled in.
(() => {
  const LANGUAGES = __LANGUAGES__;
  const NAME = "loops-repl";
  const WORD = /^[\p{L}_][\p{L}\p{M}\p{N}_]*/u;

  // A CodeMirror stream parser. `state` counts the comments and the brackets that are open.
  function parser(language) {
    const [opener, closer] = language.block_comment ?? [];

    function comment(stream, state) {
      while (state.comments && !stream.eol()) {
        if (stream.match(opener)) state.comments++;
        else if (stream.match(closer)) state.comments--;
        else stream.next();
      }
      return "comment";
    }

    function word(text) {
      if (language.keywords.includes(language.ignores_case ? text.toLowerCase() : text)) {
        return "keyword";
      }
      if (language.constants.includes(text)) return "bool";
      if (language.builtins.includes(text)) return "variableName.standard";
      return language.has_type_names && /^[A-Z]/.test(text) ? "className" : "variableName";
    }

    function token(stream, state) {
      if (state.comments) return comment(stream, state);
      if (stream.sol() && stream.match(/^\s*%%?(?:(?:load|run|save)\b.*|[A-Za-z]\w*)/)) {
        return "propertyName"; // a command; the colour of "meta" is too dim in the dark theme
      }
      if (stream.eatSpace()) return null;
      if (stream.match(language.line_comment) || (stream.sol() && stream.match("#!"))) {
        stream.skipToEnd();
        return "comment";
      }
      if (opener && stream.match(opener)) {
        state.comments = 1;
        return comment(stream, state);
      }
      if (language.has_strings && stream.match(/^"(?:\\.|[^"\\])*"?/)) return "string";
      if (stream.match(/^[0-9]+(?:\.[0-9]+)?/)) return "number";
      if (stream.match(WORD)) return word(stream.current());
      const character = stream.next();
      if ("{(".includes(character)) state.brackets++;
      if ("})".includes(character)) state.brackets = Math.max(0, state.brackets - 1);
      if ("{}()".includes(character)) return "bracket";
      return "-+*/%=<>!|&^~@?".includes(character) ? "operator" : null;
    }

    return {
      name: language.name,
      startState: () => ({ comments: 0, brackets: 0 }),
      token,
      // Outside brackets, null keeps the indentation of the line above.
      indent: (state, line, { unit }) =>
        state.brackets ? (state.brackets - /^[})]/.test(line)) * unit : null,
      languageData: {
        commentTokens: { line: language.line_comment },
        indentOnInput: /^\s*[})]$/,
      },
    };
  }

  function register(app, registry, codeMirror, language) {
    const { name, title, mimetype, file_extension: extension } = language;
    registry.addLanguage({
      name,
      displayName: title,
      mime: mimetype,
      extensions: [extension.slice(1)],
      // A pattern outranks an extension, and Common Lisp has already claimed `.cl`.
      filename: new RegExp(`\\${extension}$`, "i"),
      load: async () =>
        new codeMirror.LanguageSupport(codeMirror.StreamLanguage.define(parser(language))),
    });
    app.docRegistry.addFileType({
      name,
      displayName: title,
      mimeTypes: [mimetype],
      extensions: [extension],
      icon: app.docRegistry.getFileType("text").icon,
    });
  }

  let scope;

  // One of JupyterLab's own modules. The scope lists each under its versions.
  async function shared(name) {
    const factory = await Object.values(scope[name])[0].get();
    return factory();
  }

  window._JUPYTERLAB ??= {};
  window._JUPYTERLAB[NAME] = {
    init(sharedScope) {
      scope = sharedScope;
    },
    async get() {
      const { IEditorLanguageRegistry } = await shared("@jupyterlab/codemirror");
      const codeMirror = await shared("@codemirror/language");
      const plugin = {
        id: `${NAME}:languages`,
        description: "Colours the cells and files of Loops and its companion languages.",
        autoStart: true,
        requires: [IEditorLanguageRegistry],
        activate(app, registry) {
          for (const language of LANGUAGES) register(app, registry, codeMirror, language);
        },
      };
      return () => ({ __esModule: true, default: plugin });
    },
  };
})();
