" The window in which runs from scripts and :LExec are appended: code, output and outcome.

let s:name = 'output'
" The entries of the runs under way. Each has the lines "first" to "last", of which the last "open" ones
" are still to be rewritten: an unfinished line of output, whose raw text is "rest", and the status.
let s:running = []
let s:longest_rest = 4000

function! jlit#transcript#open(buffer) abort
  call win_execute(jlit#window#open(s:name, '10split', a:buffer), 'call s:highlight()')
endfunction

function! s:highlight() abort
  syntax clear
  syntax match jlitTranscriptTitle /^--- .*/
  syntax match jlitTranscriptCode /^>\%( .*\)\=$/
  syntax match jlitTranscriptStatus /^\[\%(running\|\%(ok\|pending\), \d\+ ms\)]$/
  syntax match jlitTranscriptError /^\[\%(not run\|\%(error\|interrupted\), \d\+ ms\|\d\+ cells: .*\)]$/
  highlight default link jlitTranscriptTitle Title
  highlight default link jlitTranscriptCode Comment
  highlight default link jlitTranscriptStatus MoreMsg
  highlight default link jlitTranscriptError WarningMsg
endfunction

" Returns the run's entry.
function! jlit#transcript#begin(title, code) abort
  let l:code = copy(a:code)
  while !empty(l:code) && l:code[-1] !~# '\S'
    call remove(l:code, -1)
  endwhile
  call s:append(['--- ' . a:title] + map(l:code, {_, line -> empty(line) ? '>' : '> ' . line}) + ['[running]'])
  let l:size = jlit#window#size(s:name)
  return add(s:running, {'first': l:size, 'last': l:size, 'open': 1, 'rest': ''})[-1]
endfunction

function! jlit#transcript#write(entry, text) abort
  let l:lines = split(a:entry.rest . a:text, "\n", 1)
  let l:lines = l:lines[max([0, len(l:lines) - s:limit()]) :]
  let l:rest = remove(l:lines, -1)
  let a:entry.rest = len(l:rest) > s:longest_rest ? strcharpart(l:rest, strchars(l:rest) - s:longest_rest) : l:rest
  let l:open = (empty(l:rest) ? [] : [a:entry.rest]) + ['[running]']
  call s:rewrite(a:entry, a:entry.open, map(l:lines + l:open, 'v:val =~# "[\r\e]" ? s:plain(v:val) : v:val'))
  let a:entry.open = len(l:open)
endfunction

" A raw line without its colours, and with only the last state of a progress bar.
function! s:plain(line) abort
  return get(split(substitute(a:line, '\e\[[0-9;?]*\a', '', 'g'), "\r\\+"), -1, '')
endfunction

" The settled output takes the place of what was shown as it came.
function! jlit#transcript#end(entry, output, status) abort
  call s:rewrite(a:entry, a:entry.last, a:output[max([0, len(a:output) - s:limit()]) :] + ['[' . a:status . ']'])
  call filter(s:running, {_, entry -> entry isnot a:entry})
endfunction

function! jlit#transcript#note(text) abort
  call s:append(['[' . a:text . ']'])
endfunction

function! s:append(lines) abort
  let l:size = s:size()
  call jlit#window#replace(s:name, l:size + 1, l:size, a:lines)
  call s:trim()
endfunction

" Replaces an entry's last lines, or as many of them as it has.
function! s:rewrite(entry, count, lines) abort
  let l:size = s:size()
  try
    call jlit#window#replace(s:name, max([a:entry.first, a:entry.last - a:count + 1]), a:entry.last, a:lines)
  finally
    " The growth is measured, because CTRL-C may have cut the change short.
    let l:growth = jlit#window#size(s:name) - l:size
    let a:entry.last += l:growth
    for l:later in s:running[index(map(copy(s:running), 'v:val is a:entry'), 1) + 1 :]
      call extend(l:later, {'first': l:later.first + l:growth, 'last': l:later.last + l:growth})
    endfor
  endtry
  call s:trim()
endfunction

" The number of lines. If the user has deleted the buffer, the entries start again in the new one.
function! s:size() abort
  let l:size = jlit#window#size(s:name)
  if l:size == 0
    call map(s:running, {_, entry -> extend(entry, {'first': 1, 'last': 0})})
  endif
  return l:size
endfunction

function! s:limit() abort
  return max([2, jlit#cli#setting(jlit#window#buffer(s:name), 'transcript_lines', 5000)])
endfunction

function! s:trim() abort
  let l:size = jlit#window#size(s:name)
  try
    if l:size > s:limit()
      call jlit#window#replace(s:name, 1, l:size - s:limit(), [])
    endif
  finally
    let l:gone = l:size - jlit#window#size(s:name)
    for l:entry in s:running
      call extend(l:entry, {'first': max([1, l:entry.first - l:gone]), 'last': max([0, l:entry.last - l:gone])})
    endfor
  endtry
endfunction
