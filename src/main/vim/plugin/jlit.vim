" Evaluates the code sections of Markdown and LaTeX documents. See :help jlit.
if exists('g:loaded_jlit')
  finish
endif
let g:loaded_jlit = 1
let s:cpoptions = &cpoptions
set cpoptions&vim

command! -bar -bang -range -nargs=? -complete=custom,jlit#eval#places LEval
      \ call jlit#eval#command('wait', <q-args>, <bang>0, <range>, <line1>, <line2>)
command! -bar -bang -range -nargs=? -complete=custom,jlit#eval#places LEvalAsync
      \ call jlit#eval#command('start', <q-args>, <bang>0, <range>, <line1>, <line2>)
command! -bar -bang -range -nargs=? -complete=custom,jlit#eval#places LEvalMon
      \ call jlit#eval#command('monitor', <q-args>, <bang>0, <range>, <line1>, <line2>)
command! -bar LSync call jlit#eval#sync()
command! -bar LCollect call jlit#eval#collect()
command! -bar LEvalLast call jlit#eval#last()
command! -bar -nargs=? -complete=custom,jlit#eval#places LInterrupt call jlit#eval#interrupt(<q-args>)
command! -bar -nargs=? -complete=custom,jlit#session#classes_or_all LStart call jlit#session#command('start', <q-args>)
command! -bar -nargs=? -complete=custom,jlit#session#classes_or_all LStop call jlit#session#command('stop', <q-args>)
command! -bar -nargs=? -complete=custom,jlit#session#classes_or_all LRestart call jlit#session#command('restart', <q-args>)
command! -bar -nargs=? -complete=custom,jlit#session#classes_or_all LStatus call jlit#session#command('status', <q-args>)
command! -bar -nargs=? -complete=custom,jlit#session#classes LTerm call jlit#session#repl(<q-args>, <q-mods>)
command! -bar -nargs=? -complete=custom,jlit#session#classes LRepl call jlit#session#repl(<q-args>, <q-mods>)
command! -bar -nargs=? -complete=custom,jlit#session#classes LNew call jlit#section#new(<q-args>)
command! -bar -bang -range -nargs=? -complete=custom,jlit#session#classes LExec
      \ call jlit#exec#range(<line1>, <line2>, <q-args>, <bang>0 ? 'append' : 'window')
command! -bar -range -nargs=? -complete=custom,jlit#session#classes LExecReplace
      \ call jlit#exec#range(<line1>, <line2>, <q-args>, 'replace')
command! -bar -nargs=? LVars call jlit#live#vars(<q-args>)
command! -nargs=? LDoc call jlit#live#doc(<q-args>)
command! -bar LHistory call jlit#live#history()
command! -range -nargs=? LAI call jlit#ai#command('LAI', 'plain', <q-args>, <range>, <line1>, <line2>)
command! -range -nargs=? LAIStyle call jlit#ai#command('LAIStyle', 'style', <q-args>, <range>, <line1>, <line2>)
command! -range -nargs=? LAICode call jlit#ai#command('LAICode', 'code', <q-args>, <range>, <line1>, <line2>)
command! -range -nargs=? LAITell call jlit#ai#command('LAITell', 'tell', <q-args>, <range>, <line1>, <line2>)
command! -range -nargs=? LAIFile call jlit#ai#command('LAIFile', 'file', <q-args>, <range>, <line1>, <line2>)
command! -range -nargs=? LAICont call jlit#ai#redo(<q-args>)
command! -bang -range=% -nargs=+ -complete=custom,jlit#filter#names LFilter
      \ call jlit#filter#command(<q-args>, <bang>0, <range>, <line1>, <line2>)
command! -bang -range -nargs=+ -complete=custom,jlit#pipe#names LPipe
      \ call jlit#pipe#command('LPipe', <q-args>, <bang>0, <range>, <line1>, <line2>)
command! -bang -range -nargs=+ -complete=custom,jlit#pipe#names LPush
      \ call jlit#pipe#command('LPush', <q-args>, <bang>0, <range>, <line1>, <line2>)
command! -bang -range -nargs=+ -complete=custom,jlit#pipe#names LPipeFile
      \ call jlit#pipe#command('LPipeFile', <q-args>, <bang>0, <range>, <line1>, <line2>)
command! -bar -bang LPreview call jlit#preview#command(<bang>0)
command! -bar LFigure call jlit#figure#show(<q-mods>)
command! -bar -bang LDebug call jlit#debug#start(<bang>0, <q-mods>)
command! -bar LBreak call jlit#debug#toggle()
command! -bar -range LSend call jlit#send#lines(getline(<line1>, <line2>))
command! -bar -nargs=? -complete=custom,jlit#send#targets LSendTo call jlit#send#choose(<q-args>)
command! -bar LOpenErr call jlit#cli#open_errors()
command! -bar LVersion call jlit#session#command('--version', '')

function! s:is_document() abort
  return &filetype . ' ' . expand('<afile>:e') =~? '\<\%(markdown\|[rq]\=md\|mdx\|mkd\|quarto\|pandoc\|\%(la\|plain\)\=tex\|context\)\>'
endfunction

augroup jlit_markers
  autocmd!
  autocmd BufReadPost * if s:is_document() | call jlit#marker#opened(bufnr('%')) | endif
  autocmd BufWritePost * if s:is_document() | call jlit#marker#written(bufnr('%')) | endif
augroup END

nnoremap <silent> <Plug>(jlit-eval) :<C-U>LEval<CR>
xnoremap <silent> <Plug>(jlit-eval) :LEval<CR>
xnoremap <silent> <Plug>(jlit-eval-async) :LEvalAsync<CR>
nnoremap <silent> <Plug>(jlit-eval-async) :<C-U>LEvalAsync<CR>
nnoremap <silent> <Plug>(jlit-eval-next) :<C-U>LEval<Bar>call jlit#section#move(1)<CR>
nnoremap <silent> <Plug>(jlit-next-section) :<C-U>call jlit#section#move(v:count1)<CR>
nnoremap <silent> <Plug>(jlit-previous-section) :<C-U>call jlit#section#move(-v:count1)<CR>
nnoremap <silent> <expr> <Plug>(jlit-exec) jlit#exec#operator()
xnoremap <silent> <expr> <Plug>(jlit-exec) jlit#exec#operator()
nnoremap <silent> <expr> <Plug>(jlit-send) jlit#send#operator()
xnoremap <silent> <expr> <Plug>(jlit-send) jlit#send#operator()
onoremap <silent> <expr> <Plug>(jlit-inner-section) jlit#section#object(1)
xnoremap <silent> <expr> <Plug>(jlit-inner-section) jlit#section#object(1)
onoremap <silent> <expr> <Plug>(jlit-a-section) jlit#section#object(0)
xnoremap <silent> <expr> <Plug>(jlit-a-section) jlit#section#object(0)

function! LitReplRun(command, input) abort
  return jlit#session#run(a:command, a:input)
endfunction

function! LitReplEvalSelection(class) range abort
  return jlit#session#eval_selection(a:class)
endfunction

function! LitReplAIQuery(selection, file, prompt) abort
  return jlit#ai#query(a:selection, a:file, a:prompt)
endfunction

function! LitReplTaskNew(scope, prompt) range abort
  return jlit#ai#new(a:scope, a:prompt)
endfunction

function! LitReplTaskContinue(scope, prompt) range abort
  return jlit#ai#continue(a:scope, a:prompt)
endfunction

" A vimrc may load this file alone.
runtime plugin/jlit-signs.vim

let &cpoptions = s:cpoptions
