Option Explicit
Option Private Module
' The list that each result came from, until Excel closes. It is kept here and not in the result, because a workbook
' may come from anyone, and must not choose a file to be read.
' An origin is a line with tabs between its parts. The first is the list's full name; origins.py knows the others.

' Each entry is a result, its list's workbook or Nothing, and its origin.
Private entries As Collection

Public Sub RememberOrigin(ByVal result As Object, ByVal listBook As Object, ByVal origin As String)
    If entries Is Nothing Then Set entries = New Collection
    entries.Add Array(result, listBook, origin)
End Sub

' The latest origin of this workbook, or "" if it has none.
Public Function OriginOf(ByVal book As Object) As String
    Dim entry As Variant
    If entries Is Nothing Then Exit Function
    For Each entry In entries
        If IsSameBook(entry(0), book) Then
            OriginOf = entry(2)
            ' The list may have been saved under another name since.
            If IsOpen(entry(1)) Then OriginOf = OriginalOf(entry(1)) & Mid$(entry(2), InStr(entry(2), vbTab))
        End If
    Next entry
End Function

' A line for each open workbook: its name, a tab, and the full name that it stands for.
Public Function OpenBooks() As String
    Dim book As Object
    Dim lines As String
    For Each book In Workbooks
        lines = lines & book.Name & vbTab & OriginalOf(book) & vbLf
    Next book
    OpenBooks = lines
End Function

' A workbook that has been closed answers nothing.
Public Function IsOpen(ByVal book As Object) As Boolean
    On Error Resume Next
    IsOpen = (Workbooks(book.Name).FullName = book.FullName)
End Function

' Either may have been closed.
Public Function IsSameBook(ByVal one As Object, ByVal other As Object) As Boolean
    On Error Resume Next
    IsSameBook = (one Is other)
End Function
